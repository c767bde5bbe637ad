# SPDX-License-Identifier: MIT
"""The installed piglit command, able to find this folder's profile.

piglit looks for profiles only in its own package, `tests`. This adds the
folder to that package and hands over, so any piglit command line works:

    python3 piglit_main.py run pixelpipe RESULTS
"""

import importlib
import runpy
import shutil
import sys
from collections.abc import Callable
from typing import Any

import listings


def load_piglit() -> Callable[[], Any]:
    """Make piglit's framework importable, and return its main function."""
    script = shutil.which('piglit')
    if not script:
        sys.exit('piglit is not installed')
    main: Callable[[], Any] = runpy.run_path(script)['main']
    importlib.import_module('tests').__path__.append(str(listings.FOLDER))
    return main


if __name__ == '__main__':
    load_piglit()()
