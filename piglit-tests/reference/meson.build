# SPDX-License-Identifier: MIT

# Pure C: it needs GL's headers for the enums, and no GL library.
files_reference = files(
  'px_ref.c',
  'px_ref_accum.c',
  'px_ref_blend.c',
  'px_ref_blit.c',
  'px_ref_clear.c',
  'px_ref_client.c',
  'px_ref_draw.c',
  'px_ref_filter.c',
  'px_ref_fragment.c',
  'px_ref_pixel.c',
  'px_ref_read.c',
  'px_ref_shade.c',
  'px_ref_store.c',
  'px_ref_texture.c',
  'px_ref_transfer.c',
  'px_ref_value.c',
)

dep_reference = declare_dependency(
  link_with : static_library(
    'px_reference',
    files_reference,
    dependencies : dependency('gl').partial_dependency(compile_args : true),
  ),
  include_directories : include_directories('.'),
  dependencies : dep_m,
)
