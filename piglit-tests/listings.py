# SPDX-License-Identifier: MIT
"""The lists of tests that lie in this folder."""

import os
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
BUILD = Path(os.environ.get('PIXELPIPE_BUILD_DIR',
                            FOLDER.parent / 'build')).resolve()
OWN_GROUP = 'pixelpipe@'


class ListingError(Exception):
    """A line that breaks its file's format."""


@dataclass
class OwnTest:
    name: str
    environment: dict[str, str]
    command: list[str]


def rows(path: Path, *columns: str) -> Iterator[tuple[str, list[str]]]:
    """Yield each line's place and its |-separated fields."""
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if not line.strip() or line.lstrip().startswith('#'):
            continue
        place = f'{path.name}:{number}'
        fields = [field.strip() for field in line.split('|', len(columns) - 1)]
        if len(fields) != len(columns) or not fields[0] or not fields[-1]:
            raise ListingError(f"{place}: expected {' | '.join(columns)}")
        yield place, fields


def upstream_tests() -> list[str]:
    return [name for _, (name,) in rows(FOLDER / 'upstream-tests.txt', 'name')]


def own_tests() -> list[OwnTest]:
    tests = []
    for place, (name, settings, command) in rows(
            FOLDER / 'own-tests.txt', 'name', 'ENV=value ...', 'command'):
        pairs = [setting.partition('=') for setting in shlex.split(settings)]
        if not all(key and sign for key, sign, _ in pairs):
            raise ListingError(f'{place}: expected ENV=value, not {settings}')
        program, *arguments = shlex.split(command)
        tests.append(OwnTest(
            OWN_GROUP + name.lower().removeprefix(OWN_GROUP),
            {key: value for key, _, value in pairs},
            [str(BUILD / 'piglit-tests' / program), *arguments]))
    return tests


def all_test_names() -> list[str]:
    return upstream_tests() + [test.name for test in own_tests()]
