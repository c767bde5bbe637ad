# SPDX-License-Identifier: MIT

subdir('common')

if get_option('tools')
  # What the demo and the benchmark share, beyond a window.
  deps_tools = [dep_gl_window, dep_m, dependency('libpng').as_system()]
  dep_tools = declare_dependency(
    link_with : static_library(
      'px_tools',
      'common/px_child.c',
      'common/px_font.c',
      'common/px_png.c',
      'common/px_statistics.c',
      dependencies : deps_tools,
    ),
    dependencies : deps_tools,
  )

  subdir('demo')
  subdir('bench')
  subdir('examples')
endif

subdir('launcher')
subdir('python')
