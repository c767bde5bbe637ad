# SPDX-License-Identifier: MIT

foreach name : ['children', 'reports', 'saved', 'workloads']
  test(
    'bench-' + name,
    executable(
      'test_' + name,
      'check.c',
      'test_' + name + '.c',
      dependencies : dep_bench_core,
    ),
    args : files('run-v1.json'),
    protocol : 'tap',
  )
endforeach
