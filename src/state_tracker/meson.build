# SPDX-License-Identifier: MIT

# Compiled as part of Mesa's core, whose private headers these use.
dep_state_tracker = declare_dependency(
  sources : files(
    'base/px_st_client.c',
    'base/px_st_layout.c',
    'base/px_st_storage.c',
    'fallback/px_st_compressed.c',
    'fallback/px_st_fallback.c',
    'fallback/px_st_fallback_format.c',
    'fallback/px_st_fallback_note.c',
    'fallback/px_st_fallback_quad.c',
    'fallback/px_st_fallback_shader.c',
    'fallback/px_st_fallback_sheet.c',
    'index/px_st_index.c',
    'index/px_st_index_shaders.c',
    'px_st_bitmap.c',
    'px_st_clear.c',
    'px_st_context.c',
    'px_st_copy.c',
    'px_st_draw.c',
    'px_st_lists.c',
    'px_st_osmesa.c',
    'px_st_read.c',
    'px_st_shading.c',
    'px_st_state.c',
    'px_st_stipple.c',
    'px_st_texture.c',
  ),
  include_directories : inc_pixelpipe,
)
