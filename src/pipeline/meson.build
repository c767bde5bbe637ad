# SPDX-License-Identifier: MIT
dep_pipeline = declare_dependency(include_directories : inc_pixelpipe)
