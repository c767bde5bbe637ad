# SPDX-License-Identifier: MIT

subdir('reference')

dep_piglit_protocol = declare_dependency(
  link_with : static_library('px_piglit', 'tests/px_piglit.c'),
  include_directories : include_directories('tests'),
)

executable(
  'px-differential',
  'tests/random/differential.c',
  'tests/random/px_accum_case.c',
  'tests/random/px_blit_case.c',
  'tests/random/px_case.c',
  'tests/random/px_case_run.c',
  'tests/random/px_clear_case.c',
  'tests/random/px_deliver.c',
  'tests/random/px_gl_names.c',
  'tests/random/px_index_case.c',
  'tests/random/px_index_run.c',
  'tests/random/px_memory_case.c',
  'tests/random/px_memory_drawing.c',
  'tests/random/px_memory_model.c',
  'tests/random/px_memory_textures.c',
  'tests/random/px_mipmap_case.c',
  'tests/random/px_plane.c',
  'tests/random/px_random_call.c',
  'tests/random/px_random_surface.c',
  'tests/random/px_random_target.c',
  'tests/random/px_samples.c',
  'tests/random/px_sequence.c',
  'tests/random/px_state_apply.c',
  'tests/random/px_state_print.c',
  'tests/random/px_state_random.c',
  'tests/random/px_state_texture.c',
  'tests/random/px_surface_case.c',
  'tests/random/px_target.c',
  'tests/random/px_texture_calls.c',
  'tests/random/px_texture_case.c',
  'tests/random/px_texture_run.c',
  dependencies : [dep_gl_window, dep_piglit_protocol, dep_reference],
)

executable(
  'px-agreement',
  'tests/random/agreement.c',
  dependencies : dep_piglit_protocol,
)

executable(
  'px-shader-pairs',
  '../src/tools/common/px_child.c',
  'tests/random/shader_pairs.c',
  dependencies : [dep_gl_window, dep_piglit_protocol],
)

executable(
  'px-directed',
  'tests/directed/borrowed.c',
  'tests/directed/cases.c',
  'tests/directed/directed.c',
  'tests/directed/drivers.c',
  'tests/directed/egl_images.c',
  'tests/directed/errors.c',
  'tests/directed/exports.c',
  'tests/directed/extension_state.c',
  'tests/directed/extensions.c',
  'tests/directed/fallbacks.c',
  'tests/directed/forks.c',
  'tests/directed/front.c',
  'tests/directed/gles.c',
  'tests/directed/glx.c',
  'tests/directed/indices.c',
  'tests/directed/large.c',
  'tests/directed/linking.c',
  'tests/directed/mipmaps.c',
  'tests/directed/modes.c',
  'tests/directed/order.c',
  'tests/directed/osmesa.c',
  'tests/directed/rectangles.c',
  'tests/directed/px_expect.c',
  'tests/directed/px_scene.c',
  'tests/directed/px_shaders.c',
  'tests/directed/px_surfaces.c',
  'tests/directed/stacks.c',
  'tests/directed/storage.c',
  'tests/directed/surface_apis.c',
  'tests/directed/surface_errors.c',
  'tests/directed/surface_order.c',
  'tests/directed/surface_windows.c',
  'tests/directed/surfaces.c',
  'tests/directed/textures.c',
  dependencies : [dep_gl_window, dep_m, dep_piglit_protocol],
)

executable(
  'px-rects',
  '../src/tools/common/px_child.c',
  'tests/rects/px_rect_draw.c',
  'tests/rects/px_rect_judge.c',
  'tests/rects/px_rect_random.c',
  'tests/rects/px_rect_state.c',
  'tests/rects/rects.c',
  include_directories : include_directories('tests/random'),
  dependencies : [dep_gl_window, dep_m, dep_piglit_protocol],
)

subdir('clients')

if get_option('driver')
  subdir('xserver')
endif

subdir('robust')
