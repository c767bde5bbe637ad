# SPDX-License-Identifier: MIT

# test_package.py needs a package, so ./dev test runs it as a suite of its own.
# ./dev dist runs test_dist.py.
foreach name : [
  'base', 'fetch', 'mesa_tree', 'packages', 'piglit_runner', 'rooms', 'tally',
]
  test(
    'dev-' + name,
    find_program('python3'),
    args : files('test_@0@.py'.format(name)),
    protocol : 'tap',
    timeout : 120,
  )
endforeach
