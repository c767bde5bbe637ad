# SPDX-License-Identifier: MIT

dep_robust_runner = declare_dependency(
  sources : files(
    'runner.c',
    '../tests/directed/px_expect.c',
    '../tests/directed/px_scene.c',
    '../tests/directed/px_surfaces.c',
  ),
  include_directories : include_directories('../tests/directed'),
  dependencies : [dep_gl_window, dep_m, dep_piglit_protocol],
)

executable(
  'px-robust',
  'extreme_numbers.c',
  'extreme_rectangles.c',
  'extreme_sizes.c',
  'long_runs.c',
  'scenes.c',
  'sharing.c',
  'sheets.c',
  'suites.c',
  dependencies : [dep_robust_runner, dependency('threads')],
)

executable(
  'px-allocations',
  'allocations.c',
  'px_failing.c',
  'surface_allocations.c',
  'texture_allocations.c',
  dependencies : dep_robust_runner,
)

# Any compiler checks the fuzz target; a build instrumented by clang links it.
lib_fuzz_target = static_library(
  'px_fuzz_target',
  'fuzz.c',
  'px_fuzz_call.c',
  'px_fuzz_surface.c',
  '../tests/random/px_gl_names.c',
  include_directories : include_directories('../tests/random'),
  dependencies : [dep_piglit_protocol, dep_pipeline_trial, dep_reference],
)

if '-fsanitize=fuzzer-no-link' in get_option('c_args')
  executable(
    'px-fuzz',
    link_whole : lib_fuzz_target,
    link_args : '-fsanitize=fuzzer',
    dependencies : [dep_pipeline_trial, dep_reference],
  )
endif
