# SPDX-License-Identifier: MIT

dep_unit_test = declare_dependency(
  link_with : static_library(
    'px_unit_test',
    'unit_test.c',
    include_directories : inc_pixelpipe,
  ),
  include_directories : inc_pixelpipe,
  dependencies : dep_m,
)

kernel_tests = {
  'tiers' : files(
    'test_tiers.c', 'bench.c',
    'cases.c', 'filter_cases.c', 'format_cases.c', 'fragment_cases.c',
    'row_cases.c',
  ),
  'formulas' : files(
    'test_formulas.c', 'filters.c', 'fixed_point.c', 'small_floats.c',
  ),
}
foreach name, sources : kernel_tests
  test(
    'kernels-' + name,
    executable(
      'test_' + name,
      sources,
      c_args : exact_float_args,
      dependencies : [dep_kernels, dep_unit_test],
    ),
    protocol : 'tap',
    timeout : 120,
  )
endforeach

# GNU objdump comes with the linker.
if host_machine.cpu_family() == 'x86_64'
  test(
    'kernels-instructions',
    find_program('python3'),
    args : [
      files('test_instructions.py'),
      find_program('objdump').full_path(),
      lib_kernels,
      tier_libs,
    ],
    protocol : 'tap',
    timeout : 120,
  )
endif
