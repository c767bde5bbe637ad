# SPDX-License-Identifier: MIT
"""pixelpipe.activate() as a script meets it: test_module.py FOLDER.

FOLDER holds the package. Each script has a Python of its own.
"""

import ctypes.util
import importlib.util
import os
import shutil
import sys
import textwrap
from pathlib import Path

import tap

FOLDER = Path(sys.argv[1]).resolve()
DRIVER = 'MESA_LOADER_DRIVER_OVERRIDE'
IMPORTS = 'import ctypes, os, sys, contexts, pixelpipe\n'

PYOPENGL = '''
    pixelpipe.activate()
    from OpenGL import GL
    getattr(contexts, os.environ['PYOPENGL_PLATFORM'])()
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, GL.glGenFramebuffers(1))
    GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, GL.glGenRenderbuffers(1))
    GL.glRenderbufferStorage(GL.GL_RENDERBUFFER, GL.GL_RGBA8, 1, 1)
    GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0,
                                 GL.GL_RENDERBUFFER, 1)
    GL.glDrawPixels(1, 1, GL.GL_BGRA, GL.GL_UNSIGNED_BYTE, b'abcd')
    pixel = GL.glReadPixels(0, 0, 1, 1, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
    print(GL.glGetString(GL.GL_RENDERER).split()[0].decode(), pixel.decode())
'''

# MuJoCo ends the process if the functions that it finds have no context.
MUJOCO = '''
    pixelpipe.activate()
    print(getattr(contexts, sys.argv[1])())
    mujoco = ctypes.CDLL(sys.argv[2])
    context = ctypes.create_string_buffer(1 << 20)
    mujoco.mjr_defaultContext(context)
    mujoco.mjr_makeContext(None, context, 100)
    print(mujoco.mjr_getError())
'''

REFUSED = '''
    before = dict(os.environ)
    try:
        pixelpipe.activate()
    except pixelpipe.ActivationError as error:
        print(error)
    assert os.environ == before
'''


class Module(tap.Case):
    def output(self, script, *arguments, **settings):
        path = self.folder / 'script.py'
        path.write_text(IMPORTS + textwrap.dedent(script))
        kept = {name: os.environ[name] for name in
                os.environ.keys() & {'PATH', 'DISPLAY', 'XAUTHORITY'}}
        run = tap.run(sys.executable, '-B', path, *arguments, cwd=self.folder,
                      env={'PYTHONPATH': f'{FOLDER}:{Path(__file__).parent}',
                           **kept, **settings})
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run.stdout.strip()

    def renderers(self, *calls, **settings):
        script = f'pixelpipe.activate(); print({", ".join(calls)})'
        return self.output(script, **settings).split()

    def library_named(self, name):
        """Any library will do, since activate() goes by the name."""
        return shutil.copy(FOLDER / 'pixelpipe/libGL.so.chooser',
                           self.folder / name)

    def test_importing_changes_nothing(self):
        self.assertEqual(self.output(f'print({DRIVER!r} in os.environ)'),
                         'False')

    def test_ctypes_reaches_pixelpipe_by_each_name_without_a_display(self):
        self.assertEqual(
            self.renderers('contexts.osmesa()', 'contexts.both()',
                           'contexts.gles()', DISPLAY=''), ['pixelpipe'] * 4)

    def test_glx_reaches_pixelpipe_though_libgl_was_loaded_first(self):
        if 'DISPLAY' not in os.environ:
            self.skipTest('GLX needs a display')
        self.assertEqual(self.output('''
            ctypes.CDLL('libGL.so.1'), ctypes.CDLL('libEGL.so.1')
            pixelpipe.activate()
            print(contexts.glx())
        '''), 'pixelpipe')

    def test_find_library_finds_pixelpipe_with_no_tools_on_the_path(self):
        self.assertEqual(self.output('''
            from ctypes.util import find_library
            pixelpipe.activate()
            os.environ['PATH'] = ''
            print(contexts.osmesa(find_library('OSMesa')),
                  contexts.egl(ctypes.util.find_library('EGL')),
                  find_library('no such library'))
        '''), 'pixelpipe pixelpipe None')

    def test_a_second_call_changes_nothing(self):
        self.assertEqual(self.output('''
            pixelpipe.activate()
            first, before = contexts.osmesa(), dict(os.environ)
            pixelpipe.activate()
            print(first, contexts.egl(), os.environ == before)
        '''), 'pixelpipe pixelpipe True')

    def test_the_override_chooses_the_driver(self):
        self.assertEqual(
            self.renderers('contexts.both()', **{DRIVER: 'llvmpipe'}),
            ['llvmpipe'] * 2)

    def test_workers_and_subprocesses_inherit_it(self):
        self.assertEqual(self.output('''
            import multiprocessing, subprocess
            if __name__ == '__main__':
                pixelpipe.activate()
                for method in 'fork', 'spawn':
                    with multiprocessing.get_context(method).Pool(1) as pool:
                        print(pool.apply(contexts.both), flush=True)
                subprocess.run([sys.executable, '-Bc', 'import contexts;'
                                'print(contexts.both())'])
        ''').split(), ['pixelpipe'] * 6)

    def test_it_is_harmless_under_the_launcher_with_gl_in_use(self):
        self.assertEqual(self.output('''
            if len(sys.argv) == 1:
                os.execl(sys.executable, sys.executable, '-Bm', 'pixelpipe',
                         sys.executable, '-B', __file__, 'launched')
            first, before = contexts.both(), dict(os.environ)
            pixelpipe.activate()
            print(first, os.environ == before)
        '''), 'pixelpipe pixelpipe True')

    def test_the_command_passes_on_nothing_of_pythons_own(self):
        self.assertEqual(self.output('''
            import signal
            # A shell's background job starts with these ignored.
            for number in signal.SIGINT, signal.SIGQUIT:
                signal.signal(number, signal.SIG_DFL)
            os.environ.pop('LC_CTYPE', None)
            os.execl(sys.executable, sys.executable, '-Bm', 'pixelpipe',
                     'bash', '-c', 'trap -p; echo "[$LC_CTYPE]"')
        '''), '[]')

    def test_pyopengl_draws_on_osmesa_and_egl(self):
        if not importlib.util.find_spec('OpenGL'):
            self.skipTest('PyOpenGL is not installed')
        for platform in 'osmesa', 'egl':
            self.assertEqual(self.output(PYOPENGL, PYOPENGL_PLATFORM=platform),
                             'pixelpipe cbad')

    def test_mujoco_finds_the_platform_that_has_the_context(self):
        library = ctypes.util.find_library('mujoco')
        if not library:
            self.skipTest('MuJoCo is not installed')
        windowed = ['glx'] if 'DISPLAY' in os.environ else []
        for platform in 'osmesa', 'egl', *windowed:
            self.assertEqual(self.output(MUJOCO, platform, library).split(),
                             ['pixelpipe', '0'])

    def test_it_is_too_late_once_another_gl_is_loaded(self):
        for name in ('libOSMesa.so.8', 'libEGL_mesa.so.0', 'libGL.so.1',
                     'libGLX_nvidia.so.0'):
            path = self.library_named(name)
            message = self.output('\n    ctypes.CDLL(sys.argv[1])' + REFUSED,
                                  path)
            self.assertRegex(message, '^too late.*before.*pixelpipe-run')
            self.assertIn(str(path), message)

    def test_it_is_too_late_once_egl_has_looked_for_drivers(self):
        if not ctypes.util.find_library('EGL'):
            self.skipTest('the machine has no EGL')
        message = self.output(
            "\n    ctypes.CDLL('libEGL.so.1').eglGetDisplay(None)" + REFUSED,
            __EGL_VENDOR_LIBRARY_FILENAMES='/dev/null')
        self.assertRegex(message, '^too late.*EGL is already in use')

    def test_an_unknown_driver_is_refused_with_the_valid_ones(self):
        self.assertIn('pixelpipe llvmpipe softpipe',
                      self.output(REFUSED, **{DRIVER: 'pixel'}))


if __name__ == '__main__':
    tap.main()
