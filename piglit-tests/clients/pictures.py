# SPDX-License-Identifier: MIT
"""Holding what a client left on pixelpipe against what it left on llvmpipe.

A picture is a .png file, floats (.f32) or bytes as they were read (.bytes).
"""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

SUFFIXES = ('.png', '.f32', '.bytes')


@dataclass(frozen=True)
class Leeway:
    """How far any value may be from llvmpipe's, and the rule behind that."""
    amount: float
    why: str


EXACT = Leeway(0, 'nothing is left open here')


def pictures_in(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.iterdir()
                  if path.suffix in SUFFIXES)


def values_of(path: Path) -> Sequence[float]:
    if path.suffix == '.png':
        with Image.open(path) as image:
            return bytes(image.tobytes())
    data = path.read_bytes()
    return array('f', data) if path.suffix == '.f32' else data


def fault_of(ours: Path, theirs: Path, leeway: Leeway) -> str | None:
    """Says what is wrong with our picture, if anything."""
    values, expected = values_of(ours), values_of(theirs)
    if len(values) != len(expected):
        return f'has {len(values)} values, and llvmpipe\'s {len(expected)}'
    # Two drivers that drew nothing would agree. Every pixel size divides 12.
    if expected[12:] == expected[:-12]:
        return 'is one flat colour on llvmpipe'
    if values == expected:
        return None

    # Written so that a NaN is beyond any leeway.
    beyond = [index for index, (a, b) in enumerate(zip(values, expected))
              if a != b and not abs(a - b) <= leeway.amount]
    if not beyond:
        print(f'{ours.name} is within {leeway.amount:g}: {leeway.why}')
        return None
    first = beyond[0]
    return (f'differs by more than {leeway.amount:g} in {len(beyond)} of '
            f'{len(values)} values; value {first} is {values[first]}, and '
            f'{expected[first]} on llvmpipe')
