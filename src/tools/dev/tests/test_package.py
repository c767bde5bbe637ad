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

    def test_the_packaged_python_module_activates_the_package(self):
        libraries = self.unpack() / 'lib/pixelpipe'
        run = self.succeed(
            sys.executable, '-Bc', 'import pixelpipe; pixelpipe.activate();'
            'print(open("/proc/self/maps").read())',
            env={**os.environ, 'PYTHONPATH': libraries / 'python'})
        self.assertIn(f'{libraries}/libOSMesa.so.8', run.stdout)

    def test_a_spare_library_is_used_only_where_the_machine_has_none(self):
        prefix = self.unpack()
        libraries = prefix / 'lib/pixelpipe'
        for name in 'libX11.so.6', 'libabsent.so.1':
            (libraries / 'spare' / name).mkdir(parents=True)
        run = self.succeed(prefix / 'bin/pixelpipe-run', 'printenv',
                           'LD_LIBRARY_PATH', env={'PATH': os.environ['PATH']})
        self.assertEqual(run.stdout,
                         f'{libraries}:{libraries}/spare/libabsent.so.1\n')

    def test_check_names_a_file_that_the_package_has_lost(self):
        prefix = self.unpack()
        lost = next(prefix.rglob('libgallium-*'))
        lost.unlink()
        run = tap.run(prefix / 'bin/pixelpipe-run', '--check')
        self.assertRegex(run.stdout, f'EGL +FAILED: {lost.name}: cannot open'
                         '.*\n.*install pixelpipe again')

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
