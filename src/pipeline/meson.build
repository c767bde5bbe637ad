# SPDX-License-Identifier: MIT

dep_pipeline = declare_dependency(
  link_with : static_library(
    'px_pipeline',
    files(
      'bind/px_plan.c',
      'bind/px_plan_cache.c',
      'bind/px_plan_print.c',
      'ops/px_cost.c',
      'ops/px_program.c',
      'ops/px_tint.c',
      'plan/px_emit_blend.c',
      'plan/px_emit_color.c',
      'plan/px_emit_filter.c',
      'plan/px_emit_image.c',
      'plan/px_emit_index.c',
      'plan/px_emit_numbers.c',
      'plan/px_emit_tests.c',
      'plan/px_emit_texel.c',
      'plan/px_emit_weigh.c',
      'plan/px_planner.c',
      'run/px_filter.c',
      'run/px_in_place.c',
      'run/px_routes.c',
      'run/px_run.c',
      'run/px_spans.c',
      'run/px_zoom.c',
      'simplify/px_rules_fused.c',
      'simplify/px_rules_lanes.c',
      'simplify/px_rules_tables.c',
      'simplify/px_simplify.c',
    ),
    # Rectangles are built field by field; loading one as a vector would stall.
    c_args : [exact_float_args, '-fno-tree-slp-vectorize'],
    dependencies : dep_kernels,
    gnu_symbol_visibility : 'hidden',
  ),
  dependencies : dep_kernels,
)

if get_option('tests')
  subdir('tests')
endif
