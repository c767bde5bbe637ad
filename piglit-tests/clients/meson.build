# SPDX-License-Identifier: MIT

# A client whose library is missing is not built, and its test then fails.

fs = import('fs')
foreach script : [
  'clients.py',
  'palette_cycle.py',
  'pictures.py',
  'programs.py',
  'pyopengl_viewer.py',
]
  fs.copyfile(script)
endforeach

executable(
  'debug-listener',
  'debug_listener.c',
  dependencies : [dep_gl_window, dep_piglit_protocol],
)

if not get_option('tools')
  subdir_done()
endif

executable('gles2-reader', 'gles2_reader.c', dependencies : dep_tools)

foreach client : [['ftgl', 'egl'], ['mujoco', 'egl'], ['mujoco', 'osmesa']]
  if client[0] in deps_frames
    executable(
      '-'.join(client),
      'frame_client.c',
      c_args : '-DPX_BACKEND=px_window_' + client[1],
      dependencies : [deps_frames[client[0]], dep_tools],
    )
  endif
endforeach
