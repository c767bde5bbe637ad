# SPDX-License-Identifier: MIT

if not get_option('driver')
  subdir_done()
endif

probe = executable(
  'pixelpipe-probe',
  'probe.c',
  dependencies : dep_gl_window,
  install : true,
  install_dir : get_option('libdir'),
  install_tag : 'runtime',
)

load = executable(
  'pixelpipe-load',
  'load.c',
  dependencies : dependency('dl'),
  install : true,
  install_dir : get_option('libdir'),
  install_tag : 'runtime',
)

mesa_version = mesa.get_variable('libgallium_name').split('-')[1]
mesa_libraries = []
foreach name : ['libgl', 'libegl', 'libosmesa', 'libgallium_dri']
  mesa_libraries += mesa.get_variable(name)
endforeach

launcher_facts = {
  'VERSION' : meson.project_version(),
  'MESA_VERSION' : mesa_version,
  'DRIVERS' : ' '.join(['pixelpipe'] + mesa.get_variable('gallium_drivers')),
}

# The launcher of the build folder finds each file where the build leaves it.
fs = import('fs')
mesa_folder = 'subprojects' / 'mesa-' + mesa_version
build_root = '../../..'
library_folders = []
foreach library : mesa_libraries
  library_folders += fs.parent(library.full_path()).replace(
    meson.global_build_root(),
    build_root,
  )
endforeach

launcher = configure_file(
  input : 'pixelpipe-run.in',
  output : 'pixelpipe-run',
  configuration : launcher_facts + {
    'LIBRARY_FOLDERS' : ':'.join(library_folders),
    'EGL_VENDOR_FILE' : build_root / mesa_folder / 'src/egl/50_pixelpipe.json',
    'DRIRC_FOLDER' : '.',
    'PROBE' : probe.name(),
    'LOAD' : load.name(),
  },
)
configure_file(
  input : mesa.get_variable('files_drirc')[0],
  output : '@PLAINNAME@',
  copy : true,
)

# The installed one starts from bindir.
prefix = '.'
foreach _ : get_option('bindir').split('/')
  prefix = prefix / '..'
endforeach
if fs.is_absolute(get_option('bindir'))
  prefix = get_option('prefix')
endif
libdir = prefix / get_option('libdir')
datadir = prefix / get_option('datadir')

install_data(
  configure_file(
    input : 'pixelpipe-run.in',
    output : 'pixelpipe-run.installed',
    configuration : launcher_facts + {
      'LIBRARY_FOLDERS' : libdir,
      'EGL_VENDOR_FILE' : datadir / 'glvnd/egl_vendor.d/50_pixelpipe.json',
      'DRIRC_FOLDER' : datadir / 'drirc.d',
      'PROBE' : libdir / probe.name(),
      'LOAD' : libdir / load.name(),
    },
  ),
  rename : 'pixelpipe-run',
  install_dir : get_option('bindir'),
  install_mode : 'rwxr-xr-x',
  install_tag : 'runtime',
)
install_man('pixelpipe-run.1')

if get_option('tests')
  test(
    'launcher',
    find_program('python3'),
    args : [files('tests/test_launcher.py'), launcher],
    env : {'PYTHONPATH' : meson.project_source_root() / 'src/tools/dev/tests'},
    depends : [probe, load, mesa_libraries],
    protocol : 'tap',
    timeout : 300,
  )
endif
