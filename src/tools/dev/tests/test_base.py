# SPDX-License-Identifier: MIT
"""base.sh, when the old release cannot be had."""

import shutil

import tap


class Base(tap.Case):
    def assert_asks_for_a_mirror(self, mirror, setup=':'):
        run = tap.run(
            'bash', '-euc', f'. "$0/base.sh"; dist_work=$1; {setup};'
            'need_root bare "$2" bare', tap.SCRIPTS, self.folder, mirror)
        self.assertEqual(run.returncode, 1)
        self.assertRegex(run.stderr, f'could not get Debian.*{mirror}.\n'
                         '.*\n.*dev dist --mirror')
        self.assertFalse((self.folder / 'bare.txt').exists())

    def test_a_mirror_without_the_release_is_named(self):
        if not shutil.which('apt-get'):
            self.skipTest('there is no apt here')
        self.assert_asks_for_a_mirror('file:/no/such/mirror')

    def test_apt_sources_without_debian_are_no_mirror(self):
        self.assert_asks_for_a_mirror('', 'apt-get() { :; }')


if __name__ == '__main__':
    tap.main()
