# SPDX-License-Identifier: MIT
"""pixelpipe-run as a user meets it: test_launcher.py LAUNCHER."""

import os
import re
import signal
import subprocess
import sys

import tap

LAUNCHER = os.path.abspath(sys.argv[1])
DRIVER = 'MESA_LOADER_DRIVER_OVERRIDE'


def environment(**settings):
    return {'PATH': os.environ['PATH'], **settings}


def launch(*arguments, **settings):
    return tap.run(LAUNCHER, *arguments, env=environment(**settings))


def renderers(report):
    return dict(re.findall(r'^(\w+) +(\w+pipe)\b', report, re.MULTILINE))


class Launcher(tap.Case):
    def assert_refused(self, run, status, message):
        self.assertEqual((run.returncode, run.stdout), (status, ''))
        self.assertIn(message, run.stderr)

    def library(self, name, source, *flags):
        """Compiles a library that hides the machine's of that name."""
        self.succeed('cc', '-shared', '-fPIC', '-o', name, '-xc', '-',
                     '-xnone', f'-Wl,-soname,{name},--no-as-needed', *flags,
                     input=source, cwd=self.folder)

    def library_with_version(self, name, version):
        (self.folder / 'versions').write_text(f'{version} {{ *; }};')
        self.library(name, 'void f(void) {}', '-nostdlib',
                     '-Wl,--version-script=versions')

    def assert_diagnosed(self, reason, advice):
        run = launch('--check', LD_LIBRARY_PATH=str(self.folder))
        self.assertEqual(run.returncode, 1)
        for platform in 'EGL', 'GLES', 'OSMesa':
            self.assertRegex(run.stdout,
                             f'{platform} +FAILED: .*{reason}.*\n.*{advice}')

    def test_arguments_arrive_unchanged(self):
        run = launch('printf', '[%s]', 'a b', '', '*', '--help', '$HOME')
        self.assertEqual(run.stdout, '[a b][][*][--help][$HOME]')

    def test_input_and_exit_status_belong_to_the_program(self):
        run = tap.run(LAUNCHER, 'sh', '-c', 'cat; exit 42', input='text')
        self.assertEqual((run.stdout, run.returncode), ('text', 42))

    def test_a_signal_reaches_the_program(self):
        with subprocess.Popen([LAUNCHER, 'sh', '-c', 'echo $$; exec sleep 60'],
                              stdout=subprocess.PIPE) as child:
            program_id = int(child.stdout.readline())
            child.send_signal(signal.SIGUSR1)
            self.assertEqual(program_id, child.pid)
            self.assertEqual(child.wait(), -signal.SIGUSR1)

    def test_a_program_may_be_named_like_an_option(self):
        self.write_script('--env', 'echo ran')
        run = launch('--', '--env', PATH=f"{self.folder}:{os.environ['PATH']}")
        self.assertEqual(run.stdout, 'ran\n')

    def test_it_works_through_a_symbolic_link(self):
        link = self.folder / 'link'
        link.symlink_to(LAUNCHER)
        run = tap.run(link, '--env', env=environment())
        self.assertIn(f"export {DRIVER}='pixelpipe'", run.stdout)

    def test_the_users_library_path_is_kept_and_does_not_grow(self):
        command = 'printenv', 'LD_LIBRARY_PATH'
        once = launch(*command, LD_LIBRARY_PATH='/mine').stdout
        twice = launch(LAUNCHER, *command, LD_LIBRARY_PATH='/mine').stdout
        self.assertRegex(once, '.:/mine\n$')
        self.assertEqual(twice, once)

    def test_the_working_folder_never_joins_the_library_path(self):
        run = launch('printenv', 'LD_LIBRARY_PATH', LD_LIBRARY_PATH='')
        self.assertNotIn('', run.stdout.strip().split(':'))

    def test_env_exports_what_a_launched_program_gets(self):
        awkward = {'LD_LIBRARY_PATH': '/it\'s a "$path"'}
        show = 'env | grep -E "^(LD_|__|MESA|DRIRC)" | sort'
        exported = tap.run('sh', '-c', f'eval "$("$0" --env)"; {show}',
                           LAUNCHER, env=environment(**awkward)).stdout
        self.assertIn('__GLX_VENDOR_LIBRARY_NAME=pixelpipe', exported)
        self.assertEqual(exported, launch('sh', '-c', show, **awkward).stdout)

    def test_the_override_chooses_the_driver_on_every_platform(self):
        if 'DISPLAY' not in os.environ:
            self.skipTest('GLX needs a display')
        x11 = {name: os.environ[name] for name in ('DISPLAY', 'XAUTHORITY')
               if name in os.environ}
        for driver in '', 'llvmpipe', 'softpipe':
            run = launch('--check', **x11, **{DRIVER: driver})
            self.assertEqual(
                renderers(run.stdout),
                dict.fromkeys(['EGL', 'GLES', 'GLX', 'OSMesa'],
                              driver or 'pixelpipe'), run.stdout)

    def test_check_passes_without_a_display_and_says_how_to_get_one(self):
        run = launch('--check')
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        self.assertRegex(run.stdout, 'GLX +not tried.*xvfb-run')

    def test_check_fails_with_advice_when_the_display_is_wrong(self):
        run = launch('--check', DISPLAY='not a display')
        self.assertEqual(run.returncode, 1)
        self.assertRegex(run.stdout, r'GLX +FAILED.*\n.*DISPLAY')
        self.assertEqual(len(renderers(run.stdout)), 3)

    def test_check_names_every_missing_library(self):
        for name in 'libone.so.1', 'libtwo.so.2':
            self.library(name, '')
        self.library('libdrm.so.2', '', 'libone.so.1', 'libtwo.so.2')
        for name in 'libone.so.1', 'libtwo.so.2':
            (self.folder / name).unlink()
        self.assert_diagnosed('libone.so.1: cannot open',
                              'Install .*: libone.so.1 libtwo.so.2\n')

    def test_check_tells_of_a_glibc_that_is_too_old(self):
        self.library_with_version('libc.so.6', 'GLIBC_2.99')
        self.library('libdrm.so.2', 'void f(void); void g(void) { f(); }',
                     '-nostdlib', 'libc.so.6')
        (self.folder / 'libc.so.6').unlink()
        self.assert_diagnosed("GLIBC_2.99' not found",
                              'glibc is too old: libdrm.so.2 needs 2.99')

    def test_check_tells_of_an_older_libstdcxx_on_the_path(self):
        self.library_with_version('libstdc++.so.6', 'GLIBCXX_3.4')
        self.assert_diagnosed(r'libstdc\+\+.so.6: version .* not found',
                              r'older libstdc\+\+.*LD_LIBRARY_PATH')

    def test_check_names_a_damaged_library(self):
        for name in 'libdrm.so.2', 'libX11.so.6':
            (self.folder / name).write_text('text')
            self.assert_diagnosed(f'{name}: file too short', 'damaged')
            (self.folder / name).unlink()

    def test_an_unknown_driver_is_refused_with_the_valid_ones(self):
        self.assert_refused(launch('true', **{DRIVER: 'pixel'}), 125,
                            'pixelpipe llvmpipe softpipe')

    def test_bad_usage_is_refused(self):
        self.assert_refused(launch(), 125, 'no program given')
        self.assert_refused(launch('--chekc'), 125, "unknown option '--chekc'")
        self.assert_refused(launch('--env', 'x'), 125, 'takes no arguments')

    def test_a_missing_program_exits_as_in_a_shell(self):
        self.assert_refused(launch('no-such-program'), 127, 'not found')

    def test_help_and_version_answer(self):
        self.assertIn('Usage: pixelpipe-run', launch('--help').stdout)
        self.assertRegex(launch('--version').stdout,
                         r'^pixelpipe [\d.]+ \(Mesa [\d.]+\)\n$')


if __name__ == '__main__':
    tap.main()
