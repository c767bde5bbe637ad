# SPDX-License-Identifier: MIT

shared_module(
  'swrast_dri',
  'visuals.c',
  name_prefix : '',
  include_directories : mesa.get_variable('inc_include'),
  dependencies : dependency('dl'),
)
