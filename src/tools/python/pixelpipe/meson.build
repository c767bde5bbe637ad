# SPDX-License-Identifier: MIT

# The build leaves a whole package in this folder, and installs another.
package_folder = get_option('libdir') / 'python/pixelpipe'
python_module = []
foreach name : ['__init__.py', '__main__.py', 'py.typed']
  python_module += fs.copyfile(
    name,
    install : true,
    install_dir : package_folder,
    install_tag : 'runtime',
  )
endforeach

python_module += shared_library(
  'OSMesa',
  'osmesa_alias.c',
  link_with : mesa.get_variable('libosmesa'),
  install : true,
  install_dir : package_folder,
)
python_module += shared_module(
  'GL',
  'chooser.c',
  name_suffix : 'so.chooser',
  dependencies : dependency('dl'),
  install : true,
  install_dir : package_folder,
)

# launcher.txt leads from the package to pixelpipe-run.
configure_file(
  input : 'launcher.txt.in',
  output : 'launcher.txt',
  configuration : {'LAUNCHER' : '../../launcher/pixelpipe-run'},
)

to_prefix = '.'
foreach _ : package_folder.split('/')
  to_prefix = to_prefix / '..'
endforeach
if fs.is_absolute(package_folder)
  to_prefix = get_option('prefix')
endif
install_data(
  configure_file(
    input : 'launcher.txt.in',
    output : 'launcher.installed',
    configuration : {
      'LAUNCHER' : to_prefix / get_option('bindir') / 'pixelpipe-run',
    },
  ),
  rename : 'launcher.txt',
  install_dir : package_folder,
  install_tag : 'runtime',
)
