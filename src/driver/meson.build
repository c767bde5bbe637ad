# SPDX-License-Identifier: MIT
dep_driver = declare_dependency(dependencies : dep_pipeline)
