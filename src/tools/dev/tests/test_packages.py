# SPDX-License-Identifier: MIT
"""packages.sh, on a PATH that holds only stand-ins for apt and dpkg."""

import shutil

import tap

TABLE = '''# group package probe
one  present   cmd:sed
one  absent    cmd:absent
one  old|new   cmd:absent
two  unwanted  cmd:absent
'''


class Packages(tap.Case):
    def setUp(self):
        super().setUp()
        (self.folder / 'packages.txt').write_text(TABLE)
        (self.folder / 'bin').mkdir()
        for tool in 'bash', 'dirname', 'env', 'grep', 'realpath', 'sed':
            (self.folder / 'bin' / tool).symlink_to(shutil.which(tool))

    def pretend_debian(self, *installed):
        self.write_script('bin/dpkg-query',
                          'printf "installed %s\\n" ' + ' '.join(installed))
        self.write_script('bin/apt-get', 'echo "apt-get $*"')
        self.write_script('bin/apt-cache',
                          '[ "$2" != new ] || echo "  Candidate: 1.0"')
        self.write_script('bin/sudo', '"$@"')

    def need_group_one(self):
        return tap.run(
            'bash', '-euc',
            '. "$0/packages.sh"; scripts=$1; need_packages one',
            tap.SCRIPTS, self.folder,
            env={'PATH': str(self.folder / 'bin'), 'HOME': str(self.folder)})

    def test_only_what_a_group_lacks_is_named_and_installed(self):
        self.pretend_debian('present')
        run = self.need_group_one()
        self.assertIn('absent old or new', run.stderr)
        self.assertRegex(run.stdout, r'apt-get install .*=600 absent new\n$')

    def test_apt_is_not_run_when_nothing_is_missing(self):
        self.pretend_debian('present', 'absent', 'old')
        run = self.need_group_one()
        self.assertEqual((run.returncode, run.stdout, run.stderr), (0, '', ''))

    def test_without_apt_the_missing_packages_are_listed(self):
        run = self.need_group_one()
        self.assertEqual(run.returncode, 1)
        self.assertRegex(run.stderr, r'no apt here.*: absent old or new\n')


if __name__ == '__main__':
    tap.main()
