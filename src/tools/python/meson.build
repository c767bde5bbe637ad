# SPDX-License-Identifier: MIT

if not get_option('driver')
  subdir_done()
endif

subdir('pixelpipe')

if get_option('tests')
  test(
    'python-module',
    find_program('python3'),
    args : [files('tests/test_module.py'), meson.current_build_dir()],
    env : {'PYTHONPATH' : meson.project_source_root() / 'src/tools/dev/tests'},
    depends : [python_module, load, mesa_libraries],
    protocol : 'tap',
    timeout : 300,
  )
endif
