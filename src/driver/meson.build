# SPDX-License-Identifier: MIT

# Compiled as part of llvmpipe, whose private headers these use.
dep_driver = declare_dependency(
  sources : files(
    'px_blocks.c',
    'px_clear.c',
    'px_context.c',
    'px_copy.c',
    'px_draw.c',
    'px_glyph.c',
    'px_keys.c',
    'px_options.c',
    'px_overlap.c',
    'px_passes.c',
    'px_queue.c',
    'px_rasterize.c',
    'px_read.c',
    'px_sample.c',
    'px_scene.c',
    'px_screen.c',
    'px_scroll.c',
    'px_stats.c',
    'px_surface.c',
    'px_threads.c',
    'px_tile_clear.c',
    'px_work.c',
  ),
  dependencies : dep_pipeline,
)
