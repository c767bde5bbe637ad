# SPDX-License-Identifier: MIT
"""Turns on the pixelpipe OpenGL driver from inside a running Python.

    import pixelpipe
    pixelpipe.activate()

pixelpipe-run decides the settings, and children inherit them. This process's
loader no longer reads LD_LIBRARY_PATH, so the libraries are loaded by path;
whoever then asks for one by its soname gets that copy.
"""

from __future__ import annotations

import ctypes
import ctypes.util
import os
import re
import shlex
import subprocess
from pathlib import Path
from typing import Callable

__all__ = ['ActivationError', 'activate']

_PACKAGE = Path(__file__).resolve().parent
# Each comes after those that it needs.
_MESA = ('libgallium-*.so', 'libEGL_pixelpipe.so.0', 'libGLX_pixelpipe.so.0',
         'libOSMesa.so.8')
_DRIVER = re.compile(r'lib(EGL_\w+|GLX_\w+|OSMesa)\.so')
_FRONT_END = re.compile(r'lib(GL|EGL|GLESv2)\.so')
_EGL_EXTENSIONS = 0x3055

_is_active = False


class ActivationError(RuntimeError):
    """pixelpipe cannot become this process's OpenGL."""


def activate() -> None:
    """Make EGL, GLES, GLX and OSMesa use pixelpipe, here and in children.

    Call it before anything uses OpenGL. Later calls do nothing. If
    MESA_LOADER_DRIVER_OVERRIDE names another of this Mesa's drivers, that one
    is used. On ActivationError, the environment is left as it was.
    """
    global _is_active
    if _is_active:
        return
    settings = _settings()
    folders = [Path(name) for name in settings['LD_LIBRARY_PATH'].split(':')]
    mesa = [_first_file(folders, pattern) for pattern in _MESA]
    spares = sorted(mesa[0].parent.glob('spare/*/*'))
    loaded = _loaded_files()
    _refuse_another_gl(loaded, {_PACKAGE, *(path.parent for path in mesa)})

    earlier = {name: os.environ[name] for name in settings.keys() & os.environ}
    os.environ.update(settings)
    try:
        _load(_PACKAGE / 'libGL.so.chooser')
        _load_spares(spares)
        for path in *mesa, _PACKAGE / 'libOSMesa.so':
            _load(path)
        if any(path.name.startswith('libEGL.so') for path in loaded):
            _refuse_a_started_egl()
    except ActivationError:
        for name in settings:
            del os.environ[name]
        os.environ.update(earlier)
        raise
    _extend_find_library([path.name for path in (*spares, mesa[-1])])
    _is_active = True


def _launcher() -> Path:
    relative = (_PACKAGE / 'launcher.txt').read_text().rstrip('\n')
    return (_PACKAGE / relative).resolve()


def _settings() -> dict[str, str]:
    try:
        run = subprocess.run([_launcher(), '--env'], stdin=subprocess.DEVNULL,
                             capture_output=True)
    except OSError as error:
        raise ActivationError(f'cannot run pixelpipe-run: {error}') from None
    if run.returncode != 0:
        raise ActivationError(os.fsdecode(run.stderr).strip())
    exports = shlex.split(os.fsdecode(run.stdout))[1::2]
    return dict(export.partition('=')[::2] for export in exports)


def _first_file(folders: list[Path], pattern: str) -> Path:
    for folder in folders:
        for path in folder.glob(pattern):
            return path
    raise ActivationError(f'{pattern} is missing; install pixelpipe again')


def _loaded_files() -> list[Path]:
    maps = os.fsdecode(Path('/proc/self/maps').read_bytes())
    return [Path(name) for name in re.findall('/.*', maps)]


def _too_late(cause: str) -> ActivationError:
    return ActivationError(
        f'too late to activate pixelpipe: {cause}. Call pixelpipe.activate() '
        'before anything imports or uses OpenGL (in a notebook, restart the '
        'kernel first), or start Python with pixelpipe-run.')


def _refuse_another_gl(loaded: list[Path], own_folders: set[Path]) -> None:
    """glvnd's front ends do no harm until they have loaded a driver."""
    has_glvnd = any(path.name.startswith('libGLdispatch') for path in loaded)
    for path in loaded:
        is_gl = _DRIVER.match(path.name) or (_FRONT_END.match(path.name)
                                             and not has_glvnd)
        if is_gl and path.parent not in own_folders:
            raise _too_late(f'another OpenGL is already in use ({path})')


def _refuse_a_started_egl() -> None:
    """glvnd looks for EGL drivers once, even if it finds none."""
    query = ctypes.CDLL('libEGL.so.1').eglQueryString
    query.restype = ctypes.c_char_p
    if b'surfaceless' not in (query(None, _EGL_EXTENSIONS) or b''):
        raise _too_late('EGL is already in use, with no driver')


def _load(path: Path) -> None:
    try:
        ctypes.CDLL(str(path))
    except OSError as error:
        raise ActivationError(f'cannot load {path.name}: {error}. For advice, '
                              f'run {_launcher()} --check') from None


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True


def _load_spares(spares: list[Path]) -> None:
    """The machine's copies come first, a conda environment's among them."""
    lacking = [path for path in spares if not _loads(path.name)]
    # A spare loads only after the spares that it needs.
    for _ in range(len(lacking)):
        lacking = [path for path in lacking if not _loads(str(path))]
    for path in lacking:
        _load(path)


def _extend_find_library(sonames: list[str]) -> None:
    """find_library asks ldconfig, which knows nothing of these files."""
    known = {soname[3:soname.index('.so')]: soname for soname in sonames}

    def extend(find: Callable[[str], str | None]) -> object:
        return lambda name: known.get(name) or find(name)

    # The second serves those who have imported the first by name already.
    for name in 'find_library', '_findSoname_ldconfig':
        if hasattr(ctypes.util, name):
            setattr(ctypes.util, name, extend(getattr(ctypes.util, name)))
