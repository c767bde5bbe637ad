# SPDX-License-Identifier: MIT
"""The wheel's pixelpipe-run command, which is also `python -m pixelpipe`."""

import os
import signal
import sys
from pathlib import Path

from . import _launcher


def main() -> None:
    # The program must not inherit what Python does as it starts: it ignores
    # these signals, and may add LC_CTYPE to the environment.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    if b'\0LC_CTYPE=' not in b'\0' + Path('/proc/self/environ').read_bytes():
        os.environ.pop('LC_CTYPE', None)
    os.execv(_launcher(), ['pixelpipe-run', *sys.argv[1:]])


if __name__ == '__main__':
    main()
