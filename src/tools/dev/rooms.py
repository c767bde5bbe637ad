# SPDX-License-Identifier: MIT
"""Which folder may include which, and that no files call each other."""

import graphlib
import re
from collections.abc import Iterable
from pathlib import PurePath
from typing import Optional

# Each room with the rooms right below it. A file may reach the headers of its
# own room, of those, and of all that are below those in turn.
BELOW = {
    'include/pixelpipe': '',
    'src/kernels': 'include/pixelpipe',

    'src/pipeline/ops': 'src/kernels',
    'src/pipeline/plan': 'src/pipeline/ops',
    'src/pipeline/simplify': 'src/pipeline/ops',
    'src/pipeline/bind': 'src/pipeline/plan src/pipeline/simplify',
    'src/pipeline/run': 'src/pipeline/bind',

    'src/driver/base': 'src/pipeline/run mesa',
    'src/driver/llvmpipe': 'src/driver/base',
    'src/driver/schedule': 'src/driver/llvmpipe',
    'src/driver/calls': 'src/driver/schedule',
    'src/driver/rects': 'src/driver/schedule',
    'src/driver': 'src/driver/calls src/driver/rects',

    'src/state_tracker/base': 'include/pixelpipe mesa',
    'src/state_tracker/link': 'src/state_tracker/base',
    'src/state_tracker/fallback': 'src/state_tracker/link',
    'src/state_tracker/index': 'src/state_tracker/base',
    'src/state_tracker': 'src/state_tracker/fallback src/state_tracker/index',

    'src/tools/common': '',
    'src/tools/bench/support': 'src/tools/common',
    'src/tools/bench/workloads': 'src/tools/bench/support',
    'src/tools/bench/stage': 'src/tools/bench/workloads',
    'src/tools/bench/frames': 'src/tools/bench/workloads',
    'src/tools/bench/libraries': 'src/tools/bench/stage',
    'src/tools/bench/gl': 'src/tools/bench/stage src/tools/bench/frames',
    'src/tools/bench/remote': 'src/tools/bench/stage src/tools/bench/frames',
    'src/tools/bench/results': 'src/tools/bench/workloads',
    'src/tools/bench/saved': 'src/tools/bench/results',
    'src/tools/bench/report': 'src/tools/bench/results',
    'src/tools/bench/agenda': 'src/tools/bench/results src/tools/bench/frames',
    'src/tools/bench/measure': 'src/tools/bench/agenda src/tools/bench/report '
                               'src/tools/bench/gl src/tools/bench/libraries '
                               'src/tools/bench/remote',
    'src/tools/bench': 'src/tools/bench/measure src/tools/bench/saved',
    'src/tools': 'src/tools/common',
}

# The one room that may reach llvmpipe's headers. It does not pass that on.
SEAM = 'src/driver/llvmpipe'
LLVMPIPE_SYMBOL = re.compile('(lp|llvmpipe|draw)_')


def room_of(path: PurePath) -> Optional[str]:
    """The path is relative to the checkout.

    The system's files have none, and nor have GL's public headers.
    """
    if 'subprojects' in path.parts:
        if path.parts[-3:-1] in (('include', 'GL'), ('include', 'KHR')):
            return None
        is_private = path.parent.name in ('llvmpipe', 'gallivm', 'draw')
        return 'llvmpipe' if is_private else 'mesa'
    return next((str(folder) for folder in path.parents
                 if str(folder) in BELOW), None)


def within_reach(room: str) -> set[str]:
    return {room}.union(*map(within_reach, BELOW.get(room, '').split()))


def include_faults(source: PurePath, headers: Iterable[PurePath]) -> list[str]:
    """`headers` are all that the compiler read for the source."""
    room = room_of(source)
    if not room:
        return [f'{source} is in no room of rooms.py']
    allowed = within_reach(room) | ({'llvmpipe'} if room == SEAM else set())
    first_of = {room_of(path): path for path in reversed(list(headers))}
    return [f'{source} reaches {path}, but {room} may not include {other}'
            for other, path in first_of.items()
            if other and other not in allowed]


def call_faults(defined: dict[PurePath, set[str]],
                used: dict[PurePath, set[str]]) -> list[str]:
    """The arguments give each source's global symbols."""
    faults = [f"{source} uses llvmpipe's {symbol} outside {SEAM}"
              for source, symbols in used.items() if room_of(source) != SEAM
              for symbol in sorted(symbols) if LLVMPIPE_SYMBOL.match(symbol)]
    calls = {source: {other for other in defined
                      if other != source and symbols & defined[other]}
             for source, symbols in used.items()}
    try:
        graphlib.TopologicalSorter(calls).prepare()
    except graphlib.CycleError as error:
        faults.append('these call each other: '
                      + ' -> '.join(map(str, reversed(error.args[1]))))
    return faults
