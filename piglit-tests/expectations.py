# SPDX-License-Identifier: MIT
"""Judging results against expectations.txt."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

from listings import ListingError, rows

RESULTS = ('pass', 'skip', 'warn', 'fail', 'crash', 'timeout', 'notrun')


@dataclass
class Expectation:
    place: str
    names: re.Pattern[str]
    results: list[str]


@dataclass
class Verdict:
    passed: int = 0
    skipped: int = 0
    known_failures: int = 0
    # What is wrong, by the name of the test or the place of the expectation.
    surprises: dict[str, str] = field(default_factory=dict)


def read_expectations(path: Path) -> list[Expectation]:
    expectations = []
    for place, (name, listed, _) in rows(path, 'name', 'results', 'reason'):
        results = listed.split()
        if not results or not set(results) <= set(RESULTS):
            raise ListingError(f"{place}: results are {', '.join(RESULTS)}")
        pattern = '.*'.join(map(re.escape, name.lower().split('*')))
        expectations.append(Expectation(place, re.compile(pattern), results))
    return expectations


def first_match(expectations: list[Expectation],
                name: str) -> Optional[Expectation]:
    return next((line for line in expectations if line.names.fullmatch(name)),
                None)


def judge(results: dict[str, str], missing: list[str],
          expectations: list[Expectation], is_whole_run: bool) -> Verdict:
    """Anything but a pass needs a line, and in a whole run each line a use."""
    verdict = Verdict(surprises=dict.fromkeys(missing, 'gave no result'))
    used = set()
    for name, result in results.items():
        line = first_match(expectations, name)
        if line:
            used.add(line.place)
        if result not in (line.results if line else ['pass']):
            expected = (f"{' or '.join(line.results)} ({line.place})"
                        if line else 'pass')
            verdict.surprises[name] = f'{result}, expected {expected}'
        elif result == 'pass':
            verdict.passed += 1
        elif result == 'skip':
            verdict.skipped += 1
        else:
            verdict.known_failures += 1
    for line in expectations:
        if is_whole_run and line.place not in used:
            verdict.surprises[line.place] = 'applies to no test'
    return verdict
