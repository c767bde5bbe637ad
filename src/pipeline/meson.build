# SPDX-License-Identifier: MIT

dep_pipeline = declare_dependency(
  link_with : static_library(
    'px_pipeline',
    files(
      'px_cost.c',
      'px_emit_blend.c',
      'px_emit_color.c',
      'px_emit_index.c',
      'px_emit_numbers.c',
      'px_emit_tests.c',
      'px_emit_weigh.c',
      'px_in_place.c',
      'px_plan.c',
      'px_plan_cache.c',
      'px_plan_print.c',
      'px_planner.c',
      'px_program.c',
      'px_rules_lanes.c',
      'px_rules_tables.c',
      'px_run.c',
      'px_simplify.c',
      'px_tint.c',
      'px_zoom.c',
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
