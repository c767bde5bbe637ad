# SPDX-License-Identifier: MIT

deps_gl_client = [
  dependency('gl'),
  dependency('egl'),
  dependency('x11'),
  dependency('dl'),
]

dep_gl_window = declare_dependency(
  link_with : static_library(
    'px_window',
    'px_window.c',
    'px_window_egl.c',
    'px_window_glx.c',
    'px_window_osmesa.c',
    dependencies : deps_gl_client,
  ),
  compile_args : '-DGL_GLEXT_PROTOTYPES',
  include_directories : include_directories('.'),
  dependencies : deps_gl_client,
)
