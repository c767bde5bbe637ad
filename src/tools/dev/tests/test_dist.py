# SPDX-License-Identifier: MIT
"""What ./dev dist made, here and in a root with no GL, X or LLVM.

    test_dist.py ARCHIVE WHEEL BARE_ROOT
"""

import os
import re
import sys
import tempfile
from pathlib import Path

import tap

ARCHIVE, WHEEL, BARE = map(Path, sys.argv[1:])
SCRATCH = tempfile.TemporaryDirectory(prefix='pixelpipe dist ')
UNPACKED = Path(SCRATCH.name).resolve()
TREE = UNPACKED / 'archive' / ARCHIVE.name.removesuffix('.tar.xz')
VENV = UNPACKED / 'venv'
MODULE_TESTS = tap.ROOT / 'src/tools/python/tests/test_module.py'
HEADLESS = ['EGL', 'GLES', 'OSMesa']


def in_bare_root(*command):
    """As a user who is not root, who may write only in /tmp."""
    return ['bwrap', '--unshare-user', '--uid', '1000', '--gid', '1000',
            '--ro-bind', BARE, '/', '--dev', '/dev',
            '--ro-bind', '/proc', '/proc', '--tmpfs', '/tmp',
            '--ro-bind', UNPACKED, '/tmp/read only',
            '--ro-bind', tap.ROOT / 'src', '/tmp/checkout/src', '--clearenv',
            '--setenv', 'PATH', '/usr/bin:/bin', '--setenv', 'PYTHONPATH',
            '/tmp/checkout/src/tools/dev/tests', '--chdir', '/',
            *(str(word).replace(str(UNPACKED), '/tmp/read only')
              .replace(f'{tap.ROOT}/src', '/tmp/checkout/src')
              for word in command)]


def binaries(folder):
    return [path for path in folder.rglob('*')
            if path.is_file() and not path.is_symlink()
            and path.read_bytes().startswith(b'\x7fELF')]


def site_packages():
    return next(VENV.glob('lib/*/site-packages'))


def working_platforms(run):
    return re.findall(r'^(\w+) +pixelpipe \(', run.stdout, re.MULTILINE)


def unpack():
    case = tap.Case()
    TREE.parent.mkdir()
    case.succeed('tar', '-xf', ARCHIVE, '-C', TREE.parent)
    case.succeed(sys.executable, '-m', 'venv', '--system-site-packages', VENV)
    case.succeed(VENV / 'bin/python', '-m', 'pip', 'install', '--no-index',
                 '--ignore-installed', WHEEL)


class Dist(tap.Case):
    def test_each_file_is_under_60_MB(self):
        for path in ARCHIVE, WHEEL:
            self.assertLess(path.stat().st_size, 60e6)

    def test_the_archive_has_one_top_folder(self):
        self.assertEqual(list(TREE.parent.iterdir()), [TREE])

    def test_both_pass_the_check_in_a_bare_root(self):
        self.assertEqual(list(BARE.glob('usr/lib/*/lib[GEX][LG1]*')), [])
        for prefix in TREE, site_packages() / 'pixelpipe':
            run = self.succeed(*in_bare_root(prefix / 'bin/pixelpipe-run',
                                             '--check'))
            self.assertEqual(working_platforms(run), HEADLESS)

    def test_the_benchmark_runs_in_a_bare_root(self):
        run = self.succeed(*in_bare_root(
            TREE / 'bin/pixelpipe-run', TREE / 'bin/pixelpipe-bench',
            '--size', '64x64', '--rounds', '1', 'draw/rgb8'))
        self.assertRegex(run.stdout, r'draw/rgb8 +\d')

    def test_the_wheels_command_takes_the_machines_glvnd_and_x(self):
        run = self.succeed(VENV / 'bin/pixelpipe-run', '--check',
                           env={'PATH': os.environ['PATH'],
                                'LD_DEBUG': 'libs'})
        self.assertEqual(working_platforms(run), HEADLESS)
        self.assertNotRegex(run.stderr, 'calling init: .*/spare/lib(E?GL|X11)')

    # Each of the module's tests has a time limit of its own.
    def test_the_module_passes_its_tests_here(self):
        self.succeed(VENV / 'bin/python', '-B', MODULE_TESTS, site_packages(),
                     env={**os.environ, 'PYTHONPATH': Path(__file__).parent},
                     timeout=None)

    def test_the_module_passes_its_tests_in_a_bare_root(self):
        self.succeed(*in_bare_root('python3', '-B', MODULE_TESTS,
                                   site_packages()), timeout=None)

    def test_it_works_beside_an_old_libstdcxx_and_another_llvm(self):
        old = next(BARE.with_name('base').glob('usr/lib/*/libstdc++.so.6'))
        llvm = max(Path('/usr/lib').glob('*/libLLVM*.so.*'))
        for library in old, llvm:
            # LD_PRELOAD splits at spaces, so it gets a relative name.
            run = self.succeed(
                TREE / 'bin/pixelpipe-run', '--check', cwd=library.parent,
                env={'PATH': os.environ['PATH'],
                     'LD_PRELOAD': f'./{library.name}'})
            self.assertEqual((working_platforms(run), run.stderr),
                             (HEADLESS, ''))

    def test_nothing_that_is_linked_in_is_exported_or_imported(self):
        foreign = ('_Z|LLVM|__cxa_(?!atexit|finalize|thread_atexit_impl)'
                   '|__gxx_|_Unwind_|ZSTD_|inflate|json_|png_|setupterm')
        for path in binaries(TREE):
            symbols = self.succeed('nm', '--dynamic', path).stdout
            self.assertEqual(re.findall(f' [^w] (?:{foreign}).*', symbols), [],
                             path)

    def test_the_tag_is_the_newest_glibc_that_a_symbol_needs(self):
        symbols = self.succeed('nm', '--dynamic', '--undefined-only',
                               *binaries(site_packages() / 'pixelpipe')).stdout
        newest = max(map(int, re.findall(r'@GLIBC_2\.(\d+)', symbols)))
        self.assertIn(f'-py3-none-manylinux_2_{newest}_', WHEEL.name)
        self.assertLessEqual(newest, 31)

    def test_both_carry_the_licence_of_each_library(self):
        info = next(site_packages().glob('pixelpipe-*.dist-info'))
        documents = TREE / 'share/doc/pixelpipe'
        spares = os.listdir(TREE / 'lib/pixelpipe/spare')
        for top, folder in ((documents, documents / 'licenses'),
                            (info / 'licenses', info / 'licenses')):
            self.assertIn('The core Mesa', (top / 'copyright').read_text())
            self.assertTrue((top / 'mesa-licenses/MIT').is_file())
            self.assertTrue((folder / 'common-licenses/GPL-3').is_file())
            packages = dict(re.findall(r'^(lib\S+) +(\S+) ',
                                       (folder / 'README').read_text(), re.M))
            for name in 'libLLVMCore.a', 'libstdc++.a', *spares:
                notice = folder / f'{packages[name]}.txt'
                self.assertIn('copyright', notice.read_text().lower())


if __name__ == '__main__':
    with SCRATCH:
        unpack()
        tap.main()
