# SPDX-License-Identifier: MIT

examples = ['bitmap-letter', 'listed-font', 'zoomed-image']

# They are installed as source, so that nothing installed needs freeglut.
example_sources = files(
  '../common/px_font.c',
  '../common/px_font.h',
  'example.c',
  'example.h',
  'palette-cycle.c',
)
foreach name : examples
  example_sources += files(name + '.c')
endforeach
install_data(example_sources, install_dir : get_option('datadir') / 'examples')

dep_glut = cc.find_library(
  'glut',
  has_headers : 'GL/freeglut.h',
  required : false,
)
if dep_glut.found()
  foreach name : examples
    executable(
      name,
      name + '.c',
      'example.c',
      dependencies : [dep_glut, dep_tools],
    )
  endforeach
endif

if get_option('driver')
  executable(
    'palette-cycle',
    'palette-cycle.c',
    include_directories : mesa.get_variable('inc_include'),
    link_with : mesa.get_variable('libosmesa'),
    dependencies : dep_m,
  )
endif
