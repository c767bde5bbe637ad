# SPDX-License-Identifier: MIT
"""The .deb and `meson install`, unpacked into a scratch folder.

    test_package.py DEB BUILD_FOLDER
"""

import os
import re
import sys
from pathlib import Path

import tap

DEB, BUILD = map(Path, sys.argv[1:])


class Package(tap.Case):
    def succeed(self, *command, **options):
        run = tap.run(*command, **options)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run

    def unpack(self):
        self.succeed('dpkg-deb', '--extract', DEB, self.folder)
        return self.folder / 'usr'

    def assert_all_private(self):
        files = [path.relative_to(self.folder)
                 for path in self.folder.rglob('*') if not path.is_dir()]
        self.assertIn('libOSMesa.so.8', [path.name for path in files])
        self.assertEqual([path for path in files
                          if 'pixelpipe' not in path.parent.parts
                          and not path.name.startswith('pixelpipe-')], [])

    def assert_runs_alone(self, launcher):
        run = self.succeed(launcher, '--check',
                           env={**os.environ, 'LD_DEBUG': 'libs'})
        self.assertEqual(re.findall(r'^(\w+) +pixelpipe \(', run.stdout, re.M),
                         ['EGL', 'GLES', 'GLX', 'OSMesa'])
        self.assertIn(f'calling init: {self.folder}', run.stderr)
        self.assertNotIn(f'{BUILD}/', run.stderr)

    def test_the_package_has_no_file_that_the_system_could_use(self):
        self.unpack()
        self.assert_all_private()

    def test_the_package_runs_without_the_build_folder(self):
        self.assert_runs_alone(self.unpack() / 'bin/pixelpipe-run')

    def test_the_packaged_benchmark_starts(self):
        run = self.succeed(self.unpack() / 'bin/pixelpipe-bench', '--help')
        self.assertIn('pixelpipe-bench', run.stdout)

    def test_the_package_depends_on_what_its_libraries_load(self):
        depends = self.succeed('dpkg-deb', '--field', DEB, 'Depends').stdout
        for name in 'libc6', 'libllvm', 'libegl1', 'libgl1', 'libx11-6':
            self.assertIn(name, depends)
        self.assertNotRegex(depends, 'mesa|pixelpipe|-dev')

    def test_the_package_carries_both_licences_and_the_manual_page(self):
        share = self.unpack() / 'share'
        notice = (share / 'doc/pixelpipe/copyright').read_text()
        self.assertIn('The pixelpipe authors', notice)
        self.assertIn('The core Mesa library is licensed', notice)
        self.assertTrue((share / 'doc/pixelpipe/mesa-licenses/MIT').is_file())
        self.assertTrue((share / 'man/man1/pixelpipe-run.1.gz').is_file())

    def test_the_package_runs_no_script_and_belongs_to_root(self):
        self.succeed('dpkg-deb', '--control', DEB, self.folder)
        self.assertEqual(sorted(os.listdir(self.folder)),
                         ['control', 'md5sums'])
        listing = self.succeed('dpkg-deb', '--contents', DEB).stdout
        for line in listing.splitlines():
            self.assertRegex(line, r'^(l.{9}|.rw.r-.r-.) root/root ')

    def test_meson_install_is_private_and_runs_from_any_folder(self):
        self.succeed('meson', 'install', '-C', BUILD, '--no-rebuild',
                     '--destdir', self.folder)
        self.assert_all_private()
        self.assert_runs_alone(next(self.folder.rglob('pixelpipe-run')))


if __name__ == '__main__':
    tap.main()
