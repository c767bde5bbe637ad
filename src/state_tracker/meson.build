# SPDX-License-Identifier: MIT
dep_state_tracker = declare_dependency(include_directories : inc_pixelpipe)
