# SPDX-License-Identifier: MIT

project(
  'pixelpipe',
  'c',
  version : '0.1.0',
  license : 'MIT',
  meson_version : '>= 1.1.0',
  default_options : [
    'buildtype=release',
    'b_ndebug=if-release',
    'c_std=c11',
    'cpp_std=c++17',
    'warning_level=2',
    # Mesa installs into these. Private folders keep its libraries, headers and
    # configuration from hiding or replacing those of the system's Mesa.
    'libdir=lib/pixelpipe',
    'includedir=include/pixelpipe',
    'datadir=share/pixelpipe',
  ],
)

cc = meson.get_compiler('c')
dep_m = cc.find_library('m')
inc_pixelpipe = include_directories('include', 'src')

# Not project-wide options, which would reach Mesa's own files too.
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DPX_VERSION="@0@"'.format(meson.project_version()),
  '-Wshadow', '-Wmissing-prototypes',
  '-Wno-missing-field-initializers',
  language : 'c',
)

# Mesa's generators need these modules, and take the first python3 on PATH,
# which is often a version manager's.
if get_option('driver') and run_command(
  ['env', 'python3', '-c', 'import mako, packaging, yaml'],
  check : false,
).returncode() != 0
  meson.override_find_program('python3', find_program('/usr/bin/python3'))
endif

subdir('src/kernels')
subdir('src/pipeline')

if get_option('driver')
  foreach folder : ['libdir', 'includedir', 'datadir']
    if not (get_option('prefix') / get_option(folder)).contains('pixelpipe')
      warning(
        folder,
        'is not a folder of pixelpipe alone: installing there would hide or',
        'replace files of the system\'s Mesa',
      )
    endif
  endforeach

  subdir('src/driver')
  subdir('src/state_tracker')

  # The patched Mesa asks for these by name, and so compiles the driver and the
  # state tracker with its own flags and generated headers.
  meson.override_dependency(
    'pixelpipe-contracts',
    declare_dependency(include_directories : include_directories('include')),
  )
  meson.override_dependency('pixelpipe-driver', dep_driver)
  meson.override_dependency('pixelpipe-state-tracker', dep_state_tracker)

  mesa = subproject(
    'mesa',
    default_options : [
      'warning_level=1',
      'gallium-drivers=llvmpipe,softpipe',
      'vulkan-drivers=',
      'video-codecs=',
      'platforms=x11',
      'glx=dri',
      'egl=enabled',
      'gbm=disabled',
      'glvnd=enabled',
      'glvnd-vendor-name=pixelpipe',
      'gles1=enabled',
      'gles2=enabled',
      'llvm=enabled',
      'shared-llvm=enabled',
      'osmesa=true',
      'gallium-va=disabled',
      'gallium-vdpau=disabled',
      'gallium-xa=disabled',
      'valgrind=disabled',
      'libunwind=disabled',
      'lmsensors=disabled',
    ],
  )
endif

# With neither the driver nor the tools, nothing needs GL.
if get_option('driver') or get_option('tools')
  subdir('src/tools')
  if get_option('tests')
    subdir('piglit-tests')
    subdir('src/tools/dev/tests')
  endif
endif
