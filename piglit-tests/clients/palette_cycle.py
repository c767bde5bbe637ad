#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Hold the frames of the palette-cycle example to its palette's formula.

llvmpipe has no colour-index mode to compare them with, and must refuse.
"""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

EXAMPLE = (Path(__file__).resolve().parents[2]
           / 'src/tools/examples/palette-cycle')
WIDTH, HEIGHT, TURNING = 320, 240, 60
HEADER = f'P6 {WIDTH} {HEIGHT} 255\n'.encode()
FRAME_BYTES = len(HEADER) + WIDTH * HEIGHT * 3

# Places from the bottom left, and their indices: two on the rings, one a
# quarter of the way along the bar, and one on its white frame.
PROBES = {(160, 120): 0, (230, 120): 10, (96, 24): 15, (30, 24): None}


def colour(index: int | None, frame: int) -> list[float]:
    if index is None:
        return [255] * 3
    return [127.5 + 127.5 * math.cos(
        2 * math.pi * ((index + frame) / TURNING + channel / 3))
        for channel in range(3)]


def find_fault() -> str | None:
    stock = subprocess.run(
        [EXAMPLE], capture_output=True,
        env={**os.environ, 'MESA_LOADER_DRIVER_OVERRIDE': 'llvmpipe'})
    if stock.returncode != 1 or b'no colour-index mode' not in stock.stderr:
        return 'llvmpipe did not refuse the mode'

    frames = subprocess.check_output([EXAMPLE])
    if len(frames) != TURNING * FRAME_BYTES:
        return f'the frames have {len(frames)} bytes'
    for frame in range(TURNING):
        for (x, y), index in PROBES.items():
            at = (frame * FRAME_BYTES + len(HEADER)
                  + ((HEIGHT - 1 - y) * WIDTH + x) * 3)
            got = list(frames[at:at + 3])
            if math.dist(got, colour(index, frame)) > 1:
                return f'({x}, {y}) of frame {frame} is {got}'
    return None


def main() -> int:
    fault = find_fault()
    if fault:
        print(fault)
    print('PIGLIT:', json.dumps({'result': 'fail' if fault else 'pass'}))
    return 1 if fault else 0


if __name__ == '__main__':
    sys.exit(main())
