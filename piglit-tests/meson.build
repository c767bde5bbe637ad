# SPDX-License-Identifier: MIT

subdir('reference')

dep_piglit_protocol = declare_dependency(
  link_with : static_library('px_piglit', 'tests/px_piglit.c'),
  include_directories : include_directories('tests'),
)

executable(
  'px-differential',
  'tests/random/differential.c',
  'tests/random/px_case.c',
  'tests/random/px_case_run.c',
  'tests/random/px_deliver.c',
  'tests/random/px_gl_names.c',
  'tests/random/px_plane.c',
  'tests/random/px_random_call.c',
  'tests/random/px_random_target.c',
  'tests/random/px_sequence.c',
  'tests/random/px_state_apply.c',
  'tests/random/px_state_print.c',
  'tests/random/px_state_random.c',
  'tests/random/px_state_texture.c',
  'tests/random/px_target.c',
  dependencies : [dep_gl_window, dep_piglit_protocol, dep_reference],
)
