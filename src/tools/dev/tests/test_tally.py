# SPDX-License-Identifier: MIT
"""The counts of ./dev test hide no failure."""

import sys

import tap


class Tally(tap.Case):
    def tally(self, body):
        run = tap.run(sys.executable, tap.SCRIPTS / 'tally.py', 'tap',
                      self.write_script('test', body))
        return run.stdout.splitlines()[-1], run.returncode

    def total(self, body):
        run = tap.run('bash', '-euo', 'pipefail', '-c', f'''
            . "$0/suites.sh"
            build=$1
            suite_good() {{ echo '2 passed, 0 failed, 1 skipped'; }}
            suite_other() {{ {body}; }}
            run_suites other good''', tap.SCRIPTS, self.folder)
        return run.stdout.splitlines()[-1], run.returncode

    def test_subtests_are_counted_by_kind(self):
        self.assertEqual(
            self.tally('echo ok 1; echo not ok 2; echo "ok 3 # SKIP"; exit 1'),
            ('1 passed, 1 failed, 1 skipped', 1))

    def test_a_crash_after_good_subtests_is_a_failure(self):
        self.assertEqual(self.tally('echo ok 1; exit 139'),
                         ('1 passed, 1 failed, 0 skipped', 1))

    def test_suites_are_summed(self):
        self.assertEqual(self.total('echo 3 passed, 0 failed'),
                         ('5 passed, 0 failed, 1 skipped', 0))

    def test_a_suite_whose_build_fails_is_a_failure(self):
        self.assertEqual(self.total('false; echo 3 passed, 0 failed'),
                         ('2 passed, 1 failed, 1 skipped', 1))


if __name__ == '__main__':
    tap.main()
