# SPDX-License-Identifier: MIT

# Compiled as part of Mesa's core, whose private headers these use.
dep_state_tracker = declare_dependency(
  sources : files(
    'px_st_bitmap.c',
    'px_st_client.c',
    'px_st_compressed.c',
    'px_st_context.c',
    'px_st_copy.c',
    'px_st_draw.c',
    'px_st_fallback.c',
    'px_st_fallback_format.c',
    'px_st_fallback_quad.c',
    'px_st_fallback_shader.c',
    'px_st_fallback_sheet.c',
    'px_st_index.c',
    'px_st_index_shaders.c',
    'px_st_layout.c',
    'px_st_lists.c',
    'px_st_read.c',
    'px_st_shading.c',
    'px_st_state.c',
    'px_st_stipple.c',
    'px_st_texture.c',
  ),
  include_directories : inc_pixelpipe,
)
