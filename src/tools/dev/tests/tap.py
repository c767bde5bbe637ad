# SPDX-License-Identifier: MIT
"""Runs a module's unittest cases and reports them as TAP."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[1]
ROOT = SCRIPTS.parents[2]


class Case(unittest.TestCase):
    """A test with a scratch folder, whose path has a space in it."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix='pixelpipe test ')
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def write_script(self, name, body):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'#!/bin/sh\n{body}\n')
        path.chmod(0o755)
        return path

    def succeed(self, *command, **options):
        result = run(*command, **options)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result


def run(*command, timeout=100, **options):
    return subprocess.run(command, capture_output=True, text=True,
                          timeout=timeout, **options)


def main():
    suites = unittest.defaultTestLoader.loadTestsFromName('__main__')
    tests = [test for suite in suites for test in suite]
    print(f'1..{len(tests)}')
    failed = False
    for number, test in enumerate(tests, 1):
        result = test.run(unittest.TestResult())
        name = test.id().rpartition('.test_')[2]
        if result.skipped:
            name += f' # SKIP {result.skipped[0][1]}'
        print('ok' if result.wasSuccessful() else 'not ok', number, '-', name)
        for _, trace in result.failures + result.errors:
            failed = True
            print(*(f'# {line}' for line in trace.splitlines()), sep='\n')
    sys.exit(failed)
