# SPDX-License-Identifier: MIT

# All that makes no GL call, which the tests can therefore reach.
dep_bench_core = declare_dependency(
  link_with : static_library(
    'px_bench_core',
    'agenda.c',
    'chart.c',
    'compare.c',
    'json.c',
    'layouts.c',
    'options.c',
    'results.c',
    'rows.c',
    'saved.c',
    'summary.c',
    'support.c',
    'sweep.c',
    'table.c',
    'workload.c',
    dependencies : dep_tools,
  ),
  include_directories : include_directories('.'),
  dependencies : dep_tools,
)

bench_sources = files(
  'calls.c',
  'gl_stage.c',
  'libraries.c',
  'machine.c',
  'main.c',
  'measure.c',
  'modes.c',
  'picture.c',
  'scenes.c',
  'session.c',
  'worker.c',
)
bench_dependencies = [dep_bench_core]
bench_args = []

# The libraries that it sets beside the drivers, where they are installed.
foreach name, library : {
  'libyuv' : cc.find_library('yuv', has_headers : 'libyuv.h', required : false),
  'pixman' : dependency('pixman-1', required : false, include_type : 'system'),
}
  if library.found()
    bench_sources += files('with_' + name + '.c')
    bench_dependencies += library
    bench_args += '-DPX_HAVE_' + name.to_upper()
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
