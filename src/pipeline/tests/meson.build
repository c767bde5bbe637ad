# SPDX-License-Identifier: MIT

dep_pipeline_trial = declare_dependency(
  link_with : static_library(
    'px_pipeline_trial',
    'layouts.c', 'request.c', 'trial.c',
    c_args : exact_float_args,
    dependencies : [dep_pipeline, dep_unit_test],
  ),
  dependencies : [dep_pipeline, dep_unit_test],
)

foreach name : ['placement', 'plans', 'running', 'tint']
  test(
    'pipeline-' + name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      c_args : exact_float_args,
      dependencies : dep_pipeline_trial,
    ),
    protocol : 'tap',
    timeout : 120,
  )
endforeach
