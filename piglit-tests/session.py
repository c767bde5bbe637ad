# SPDX-License-Identifier: MIT
"""Running piglit on one driver, and reading what it wrote."""

import argparse
import bz2
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import listings

DRIVERS = ('pixelpipe', 'llvmpipe', 'softpipe', 'system')
LAUNCHER = listings.BUILD / 'src/tools/launcher/pixelpipe-run'
RESULTS = listings.BUILD / 'piglit-results'
RESULTS_FILE = 'results.json.bz2'
PIGLIT = [sys.executable, str(listings.FOLDER / 'piglit_main.py')]


@dataclass
class Outcome:
    """The result of a test, or of a subtest, with its program's output."""
    result: str
    command: str = ''
    output: str = ''


def add_common_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument('--timeout', type=int, default=300, metavar='SECONDS',
                        help='for each test (default: %(default)s)')
    parser.add_argument('--html', action='store_true',
                        help="write piglit's HTML summary")
    parser.add_argument('--filter', '-t', type=name_filter, default=[],
                        action='append', metavar='REGEX', dest='filters',
                        help='only the tests whose names match; repeatable')


def name_filter(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.IGNORECASE)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"'{text}': {error}")


def select(names: Iterable[str], filters: list[re.Pattern[str]]) -> list[str]:
    chosen = [name for name in names
              if not filters or any(regex.search(name) for regex in filters)]
    if not chosen:
        sys.exit('no test matches')
    return chosen


def on_driver(driver: str) -> list[str]:
    """The words that put a command on a driver."""
    if driver == 'system':
        return []
    return ['env', f'MESA_LOADER_DRIVER_OVERRIDE={driver}', str(LAUNCHER)]


def require_driver(driver: str) -> None:
    """Results from some other driver would prove nothing."""
    if driver != 'system' and subprocess.call([*on_driver(driver), '--check']):
        sys.exit(f'{driver} does not answer, so piglit was not run')


def run_piglit(driver: str, profile: str, names: list[str], folder: Path,
               timeout_s: int) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.parent.mkdir(parents=True, exist_ok=True)
    test_list = folder.parent / f'{folder.name}.txt'
    test_list.write_text(''.join(f'{name}\n' for name in names))
    subprocess.run(
        [*on_driver(driver), *PIGLIT, 'run', '--platform', 'glx',
         '--name', driver, '--timeout', str(timeout_s), '--ignore-missing',
         '--log-level', 'quiet' if sys.stdout.isatty() else 'dummy',
         '--test-list', str(test_list), profile, str(folder)],
        env={**os.environ, 'PIGLIT_COMPRESSION': 'bz2'})
    test_list.unlink()
    if not (folder / RESULTS_FILE).exists():
        sys.exit(f'piglit left no results in {folder}')


def load(folder: Path) -> dict[str, Any]:
    with bz2.open(folder / RESULTS_FILE) as stream:
        results: dict[str, Any] = json.load(stream)
    return results


def outcomes(tests: dict[str, Any]) -> dict[str, Outcome]:
    """One outcome for each subtest, and for each test that has none.

    A test with subtests has an outcome of its own only if it ended badly in a
    way that they do not show.
    """
    flat = {}
    for name, test in tests.items():
        results = {f'{name}@{subtest}': result
                   for subtest, result in test['subtests'].items()
                   if subtest != '__type__'}
        if test['result'] not in results.values():
            results[name] = test['result']
        elif test['returncode'] and {*results.values()} <= {'pass', 'skip'}:
            results[name] = 'fail'
        command = f"{test['environment']} {test['command']}".strip()
        for key, result in results.items():
            flat[key] = Outcome(result, command, test['out'] + test['err'])
    return flat


def write_html(summary: Path, folders: list[Path]) -> None:
    subprocess.run([*PIGLIT, 'summary', 'html', '--overwrite',
                    '--exclude-details', 'skip', summary, *folders],
                   check=True)
    print(f"summary: {summary / 'index.html'}")
