# SPDX-License-Identifier: MIT
"""Run tests and end with the count of their TAP subtests.

    tally.py meson BUILD_FOLDER [MESON TEST OPTIONS]
    tally.py tap COMMAND...
"""

import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

TAP_LINE = re.compile(r'^(not )?ok\b(.*)$', re.MULTILINE)
TAP_EXCUSE = re.compile(r'#\s*(skip|todo)', re.IGNORECASE)
DIAGNOSTIC_LINES = 60


def count_tap(output: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for negation, description in TAP_LINE.findall(output):
        if TAP_EXCUSE.search(description):
            counts['skipped'] += 1
        else:
            counts['failed' if negation else 'passed'] += 1
    return counts


def count_program(output: str, verdict: str) -> Counter[str]:
    """Count one program's subtests, given how the program as a whole ended.

    A program without subtests is one test. One that crashed or timed out
    after some good subtests has a failure that its output does not show.
    """
    counts = count_tap(output)
    if not counts or (verdict == 'failed' and not counts['failed']):
        counts[verdict] += 1
    return counts


def print_diagnostics(name: str, output: str) -> None:
    """meson shows a failed TAP test's stderr, but not its comments."""
    lines = [line for line in output.splitlines() if not line.startswith('ok')]
    print(f'\n{name}:', *lines[:DIAGNOSTIC_LINES], sep='\n    ')


def run_meson(folder: str, *options: str) -> Counter[str]:
    verdicts = {'OK': 'passed', 'SKIP': 'skipped', 'EXPECTEDFAIL': 'skipped'}
    log = Path(folder, 'meson-logs', 'testlog.json')
    log.unlink(missing_ok=True)
    # The suite named after the project leaves out Mesa's own tests.
    status = subprocess.call(['meson', 'test', '-C', folder, '--no-rebuild',
                              '--suite', 'pixelpipe', '--print-errorlogs',
                              *options])
    counts: Counter[str] = Counter()
    for line in log.read_text().splitlines() if log.exists() else []:
        test = json.loads(line)
        output = test.get('stdout') or ''
        verdict = verdicts.get(test['result'], 'failed')
        counts += count_program(output, verdict)
        if verdict == 'failed':
            print_diagnostics(test['name'], output)
    if not counts or (status != 0 and not counts['failed']):
        counts['failed'] += 1
    return counts


def run_tap(*command: str) -> Counter[str]:
    run = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    print(run.stdout, end='')
    return count_program(run.stdout, 'failed' if run.returncode else 'passed')


def main(arguments: list[str]) -> int:
    if len(arguments) < 2 or arguments[0] not in ('meson', 'tap'):
        sys.exit(__doc__)
    kind, *rest = arguments
    counts = run_meson(*rest) if kind == 'meson' else run_tap(*rest)
    print(f"{counts['passed']} passed, {counts['failed']} failed, "
          f"{counts['skipped']} skipped")
    return 1 if counts['failed'] else 0


if __name__ == '__main__':
    sys.exit(main(sys.argv[1:]))
