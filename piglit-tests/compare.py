# SPDX-License-Identifier: MIT
"""Run any piglit profile on two drivers and list where they differ.

The profile runs in pieces, each kept when it is done, so the same command
continues an interrupted comparison. The exit status is 0 if the comparison is
complete and no test is worse on the candidate, 1 if one is, and 3 if pieces
remain.
"""

import argparse
import bz2
import hashlib
import importlib
import json
import math
import shutil
import sys
import time
from pathlib import Path
from typing import Any

import session
from piglit_main import load_piglit

PIECE_TESTS = 200
BEST_TO_WORST = ('pass', 'warn', 'skip', 'fail', 'notrun', 'absent',
                 'timeout', 'crash', 'incomplete')


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser('./dev piglit-compare',
                                     description=__doc__)
    parser.add_argument('profile', help='such as quick_gl, or pixelpipe')
    parser.add_argument('--drivers', nargs=2, choices=session.DRIVERS,
                        default=['llvmpipe', 'pixelpipe'],
                        metavar=('BASELINE', 'CANDIDATE'),
                        help='default: llvmpipe pixelpipe')
    parser.add_argument('--minutes', type=float, default=math.inf,
                        help='start no new piece after this long')
    parser.add_argument('--redo', choices=session.DRIVERS, action='append',
                        default=[], help="forget this driver's earlier pieces")
    session.add_common_arguments(parser)
    return parser.parse_args()


def profile_test_names(profile: str) -> list[str]:
    load_piglit()
    loader = importlib.import_module('framework.profile')
    errors = importlib.import_module('framework.exceptions')
    try:
        tests = loader.load_test_profile(profile).itertests()
    except errors.PiglitFatalError as error:
        sys.exit(str(error))
    # piglit reads a # in a list of tests as the start of a comment.
    return sorted(name for name, _ in tests if '#' not in name)


def piece_folder(driver_folder: Path, names: list[str]) -> Path:
    """Named after its tests, so another filter never finds a stale piece."""
    digest = hashlib.sha256('\n'.join(names).encode()).hexdigest()
    return driver_folder / 'pieces' / digest[:12]


def merge(driver_folder: Path, pieces: list[list[str]]) -> dict[str, Any]:
    """Join the pieces into one results file that piglit can summarise."""
    whole: dict[str, Any] = {}
    tests: dict[str, Any] = {}
    for names in pieces:
        whole = session.load(piece_folder(driver_folder, names))
        tests.update(whole['tests'])
    whole['tests'] = tests
    whole.pop('totals', None)
    with bz2.open(driver_folder / session.RESULTS_FILE, 'wt') as stream:
        json.dump(whole, stream)
    return tests


def differences(baseline: dict[str, Any],
                candidate: dict[str, Any]) -> list[tuple[str, str, str, str]]:
    """Each changed result as (better or worse, name, before, after)."""
    absent = session.Outcome('absent')
    old, new = session.outcomes(baseline), session.outcomes(candidate)
    # A test that only one driver ended badly is judged as a whole on both.
    for outcomes, tests, other in (old, baseline, new), (new, candidate, old):
        for name in other.keys() & tests.keys():
            outcomes.setdefault(name, session.Outcome(tests[name]['result']))

    found = []
    for name in old.keys() | new.keys():
        before = old.get(name, absent).result
        after = new.get(name, absent).result
        if before != after:
            is_worse = (before != 'absent' and BEST_TO_WORST.index(after)
                        > BEST_TO_WORST.index(before))
            found.append(('worse' if is_worse else 'better' if after == 'pass'
                          else 'changed', name, before, after))
    return sorted(found)


def run_pieces(arguments: argparse.Namespace, pieces: list[list[str]],
               folders: list[Path]) -> int:
    """Return how many pieces both drivers have finished."""
    deadline_s = time.monotonic() + 60 * arguments.minutes
    for index, names in enumerate(pieces):
        pending = [
            (driver, piece_folder(folder, names))
            for driver, folder in zip(arguments.drivers, folders)
            if not (piece_folder(folder, names) / 'done').exists()]
        if pending and time.monotonic() > deadline_s:
            return index
        for driver, piece in pending:
            print(f'piece {index + 1} of {len(pieces)} on {driver}',
                  flush=True)
            session.run_piglit(driver, arguments.profile, names, piece,
                               arguments.timeout)
            (piece / 'done').touch()
    return len(pieces)


def main() -> int:
    arguments = parse_arguments()
    names = session.select(profile_test_names(arguments.profile),
                           arguments.filters)
    pieces = [names[start:start + PIECE_TESTS]
              for start in range(0, len(names), PIECE_TESTS)]
    home = session.RESULTS / f'compare-{Path(arguments.profile).name}'
    folders = [home / driver for driver in arguments.drivers]
    for driver in arguments.redo:
        shutil.rmtree(home / driver, ignore_errors=True)
    for driver in arguments.drivers:
        session.require_driver(driver)

    finished = pieces[:run_pieces(arguments, pieces, folders)]
    found = []
    if finished:
        found = differences(*(merge(folder, finished) for folder in folders))
        if arguments.html:
            session.write_html(home / 'html', folders)
    for kind, name, before, after in found:
        print(f'{kind:8}{before:>8} -> {after:8}{name}')
    worse = sum(kind == 'worse' for kind, *_ in found)
    print(f'{sum(map(len, finished))} of {len(names)} tests compared: '
          f'{len(found)} results differ, {worse} of them worse on '
          f'{arguments.drivers[1]}')
    if len(finished) < len(pieces):
        print('run the same command again to continue')
        return 3
    return 1 if worse else 0


if __name__ == '__main__':
    sys.exit(main())
