# SPDX-License-Identifier: MIT
"""Completes an installed tree for machines that have only glibc."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

GLIBC = re.compile(r'(lib(c|m|dl|pthread|rt)|ld-linux[\w-]*)\.so\.\d')
# A user's program may load these, though no file of the tree needs them.
FRONT_ENDS = ('libGLESv1_CM.so.1', 'libGLESv2.so.2', 'libOpenGL.so.0')
# A carried copy of these would clash with a program's own.
NEVER_SHARED = re.compile(r'lib(LLVM|stdc\+\+|gcc_s)')
COMMON_LICENCES = Path('/usr/share/common-licenses')


def is_elf(path: Path) -> bool:
    with path.open('rb') as stream:
        return stream.read(4) == b'\x7fELF'


def files_of(tree: Path) -> list[Path]:
    return sorted(path for path in tree.rglob('*')
                  if path.is_file() and not path.is_symlink())


def readelf(option: str, *paths: Path) -> str:
    return subprocess.check_output(['readelf', '--wide', option, *paths],
                                   text=True, env={**os.environ,
                                                   'LC_ALL': 'C'})


def needed_by(*paths: Path) -> list[str]:
    return re.findall(r'\(NEEDED\).*\[(.*)\]', readelf('--dynamic', *paths))


def library_in(base: Path, name: str) -> Path:
    for pattern in 'usr/lib/*', 'lib/*', 'usr/lib/gcc/*/*', 'usr/lib/llvm-*/*':
        for path in base.glob(f'{pattern}/{name}'):
            # An absolute link would lead to this machine's library.
            if path.resolve().is_relative_to(base.resolve()):
                return path
    sys.exit(f'dev: {base} has no {name}')


def add_spares(tree: Path, base: Path) -> list[Path]:
    """Copies all that the tree loads, but glibc. Returns the originals."""
    held = {path.name for path in tree.rglob('*')}
    wanted = [*FRONT_ENDS, *needed_by(*filter(is_elf, files_of(tree)))]
    originals = []
    while wanted:
        name = wanted.pop()
        if name in held or GLIBC.fullmatch(name):
            continue
        if NEVER_SHARED.match(name):
            sys.exit(f'dev: {name} was not linked statically')
        held.add(name)
        originals.append(library_in(base, name))
        folder = tree / 'lib/pixelpipe/spare' / name
        folder.mkdir(parents=True)
        shutil.copyfile(originals[-1], folder / name)
        wanted += needed_by(originals[-1])
    return originals


def add_licences(tree: Path, base: Path, libraries: Iterable[Path]) -> None:
    """Debian's notice for each library's package, and the texts it cites."""
    folder = tree / 'share/doc/pixelpipe/licenses'
    folder.mkdir()
    owners = {base / line: listing.name
              for listing in (base / 'var/lib/pixelpipe').iterdir()
              for line in listing.read_text().splitlines()}
    index = ['These libraries are linked in (.a) or carried (.so), from the '
             'Debian packages\nbeside them. PACKAGE.txt has the notice of '
             f'each, and common-licenses/ the\ntexts of {COMMON_LICENCES} '
             'that the notices cite.\n']
    for library in sorted(libraries, key=lambda path: path.name):
        package, version, _ = owners[library].replace('%3a', ':').split('_')
        index.append(f'{library.name:24}{package} {version}')
        notice = (base / 'usr/share/doc' / package / 'copyright').read_bytes()
        (folder / f'{package}.txt').write_bytes(notice)
        for text in COMMON_LICENCES.iterdir():
            if bytes(text) in notice:
                (folder / 'common-licenses').mkdir(exist_ok=True)
                shutil.copy(text, folder / 'common-licenses')
    (folder / 'README').write_text('\n'.join(index) + '\n')


def oldest_glibc(tree: Path) -> int:
    """The N of the oldest glibc 2.N that has every symbol version in use."""
    versions = readelf('--version-info', *filter(is_elf, files_of(tree)))
    return max(map(int, re.findall(r'Name: GLIBC_2\.(\d+)', versions)))
