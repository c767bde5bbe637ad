# SPDX-License-Identifier: MIT

exe_demo = executable(
  'pixelpipe-demo',
  'art.c',
  'main.c',
  'pipe.c',
  'scene.c',
  dependencies : dep_tools,
)
