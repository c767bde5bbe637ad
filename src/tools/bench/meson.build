# SPDX-License-Identifier: MIT

# All that makes no GL call, which the tests can therefore reach.
dep_bench_core = declare_dependency(
  link_with : static_library(
    'px_bench_core',
    'agenda/agenda.c',
    'agenda/options.c',
    'frames/modules.c',
    'report/chart.c',
    'report/compare.c',
    'report/summary.c',
    'report/table.c',
    'results/machine.c',
    'results/results.c',
    'saved/json.c',
    'saved/saved.c',
    'support/support.c',
    'workloads/corner_sweep.c',
    'workloads/layouts.c',
    'workloads/pixel_sweep.c',
    'workloads/rows.c',
    'workloads/surface_sweep.c',
    'workloads/sweep.c',
    'workloads/traffic.c',
    'workloads/workload.c',
    dependencies : [dep_tools, dependency('jansson').as_system()],
  ),
  include_directories : include_directories('.'),
  dependencies : dep_tools,
)

bench_sources = files(
  'gl/calls.c',
  'gl/framebuffers.c',
  'gl/geometry.c',
  'gl/gl_stage.c',
  'gl/modes.c',
  'gl/picture.c',
  'gl/programs.c',
  'gl/quads.c',
  'gl/scenes.c',
  'gl/surfaces.c',
  'gl/textures.c',
  'libraries/libraries.c',
  'libraries/library.c',
  'libraries/with_memcpy.c',
  'main.c',
  'measure/session.c',
  'measure/trial.c',
  'measure/worker.c',
  'remote/remote.c',
  'stage/stage.c',
)
bench_dependencies = [dep_bench_core]
bench_args = []

# The libraries that it sets beside the drivers, where they are installed.
foreach name, library : {
  'libyuv' : cc.find_library('yuv', has_headers : 'libyuv.h', required : false),
  'pixman' : dependency('pixman-1', required : false, include_type : 'system'),
}
  if library.found()
    bench_sources += files('libraries/with_' + name + '.c')
    bench_dependencies += library
    bench_args += '-DPX_HAVE_' + name.to_upper()
  endif
endforeach

# Whole frames from real libraries. Each is a module that is not installed, so
# that the installed benchmark needs none of them.
deps_frames = {}
foreach name, library : {
  'ftgl' : dependency('ftgl', required : false, include_type : 'system'),
  'mujoco' : cc.find_library(
    'mujoco',
    has_headers : 'mujoco/mujoco.h',
    required : false,
  ),
}
  if library.found()
    dep_frame = declare_dependency(
      sources : files('frames' / name + '.c'),
      compile_args : '-DGL_GLEXT_PROTOTYPES',
      include_directories : include_directories('frames'),
      dependencies : [library, dependency('gl')],
    )
    deps_frames += {name : dep_frame}
    shared_module('frame-' + name, name_prefix : '', dependencies : dep_frame)
  endif
endforeach

# Frames whose library makes its own context are programs, likewise not
# installed. Debian's modules are for Debian's Python, which the scripts name.
executable('frame-osmesa', 'frames/osmesa.c', dependencies : dep_bench_core)

fs = import('fs')
fs.copyfile('frames/protocol.py')
system_python = find_program('/usr/bin/python3', required : false)
foreach name, frame : {
  'qt' : ['qt_viewer.py', 'import PyQt5'],
  'sdl' : ['sdl_stream.py', 'import ctypes; ctypes.CDLL("libSDL2-2.0.so.0")'],
  'vtk' : ['vtk_capture.py', 'import vtkmodules'],
}
  if system_python.found() and run_command(
    system_python,
    '-c',
    frame[1],
    check : false,
  ).returncode() == 0
    fs.copyfile('frames' / frame[0], 'frame-' + name)
  endif
endforeach

exe_bench = executable(
  'pixelpipe-bench',
  bench_sources,
  c_args : bench_args,
  dependencies : bench_dependencies,
  install : true,
)

if get_option('tests')
  subdir('tests')
endif
