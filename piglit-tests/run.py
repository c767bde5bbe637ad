# SPDX-License-Identifier: MIT
"""Run the project's piglit profile and hold it to expectations.txt."""

import argparse
import sys

import listings
import session
from expectations import Verdict, judge, read_expectations

DETAILED_SURPRISES = 10
OUTPUT_LINES = 15


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser('./dev piglit', description=__doc__)
    parser.add_argument('--driver', choices=session.DRIVERS,
                        default='pixelpipe',
                        help="'system' is the machine's own OpenGL")
    session.add_common_arguments(parser)
    return parser.parse_args()


def report(verdict: Verdict, outcomes: dict[str, session.Outcome]) -> None:
    shown: set[str] = set()
    for name, complaint in sorted(verdict.surprises.items()):
        print(f'UNEXPECTED {name}: {complaint}')
        outcome = outcomes.get(name)
        if (outcome and outcome.command not in shown
                and len(shown) < DETAILED_SURPRISES):
            shown.add(outcome.command)
            print(f'    $ {outcome.command}')
            for line in outcome.output.splitlines()[-OUTPUT_LINES:]:
                print(f'    {line[:200]}')
    print(f'counted as skipped: {verdict.skipped} that do not apply, '
          f'{verdict.known_failures} known failures')


def main() -> int:
    arguments = parse_arguments()
    expectations = read_expectations(listings.FOLDER / 'expectations.txt')
    names = session.select(listings.all_test_names(), arguments.filters)
    folder = session.RESULTS / arguments.driver

    session.require_driver(arguments.driver)
    print(f'running {len(names)} piglit tests on {arguments.driver}',
          flush=True)
    session.run_piglit(arguments.driver, 'pixelpipe', names, folder,
                       arguments.timeout)

    tests = session.load(folder)['tests']
    outcomes = session.outcomes(tests)
    verdict = judge({name: each.result for name, each in outcomes.items()},
                    [name for name in names if name not in tests],
                    expectations, is_whole_run=not arguments.filters)
    report(verdict, outcomes)
    if arguments.html:
        session.write_html(folder / 'html', [folder])
    print(f'{verdict.passed} passed, {len(verdict.surprises)} failed, '
          f'{verdict.skipped + verdict.known_failures} skipped')
    return 1 if verdict.surprises else 0


if __name__ == '__main__':
    try:
        sys.exit(main())
    except listings.ListingError as error:
        sys.exit(str(error))
