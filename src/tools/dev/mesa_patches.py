# SPDX-License-Identifier: MIT
"""The wrap's patches: reading them, applying them in memory, writing them."""

import configparser
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

# File contents by path inside Mesa. None stands for a file that is absent.
Contents = dict[str, Optional[bytes]]

FIRST_DIFF_LINE = re.compile(rb'^(---|diff )', re.MULTILINE)
FILE_HEADER = re.compile(rb'^--- (\S+).*\n\+\+\+ (\S+).*\n@@ ', re.MULTILINE)


class PatchError(Exception):
    """A problem that the user can mend, with the advice to do so."""


@dataclass
class Patch:
    path: Path
    text: bytes

    @property
    def description(self) -> bytes:
        return FIRST_DIFF_LINE.split(self.text, maxsplit=1)[0]

    @property
    def files(self) -> list[str]:
        names = (old if new == b'/dev/null' else new
                 for old, new in FILE_HEADER.findall(self.text))
        return [name.decode().partition('/')[2] for name in names]


@dataclass
class Wrap:
    tree: Path
    patches: list[Patch]

    def owners(self) -> dict[str, Patch]:
        """The one patch that changes each file."""
        owners: dict[str, Patch] = {}
        for patch in self.patches:
            for name in patch.files:
                if owners.setdefault(name, patch) is not patch:
                    raise PatchError(
                        f'both {owners[name].path.name} and {patch.path.name} '
                        f'change {name}; a file belongs to one patch')
        return owners


def read_wrap(subprojects: Path) -> Wrap:
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(subprojects / 'mesa.wrap')
    values = parser['wrap-file']
    patches = []
    for name in values.get('diff_files', '').replace(',', ' ').split():
        path = subprojects / 'packagefiles' / name
        if not path.is_file():
            raise PatchError(f'mesa.wrap names {path}, which does not exist')
        patches.append(Patch(path, path.read_bytes()))
    return Wrap(subprojects / values['directory'], patches)


def read_file(path: Path) -> Optional[bytes]:
    return path.read_bytes() if path.is_file() else None


def write_file(path: Path, content: Optional[bytes]) -> None:
    """Replace a file in one step, so that an interruption tears nothing."""
    if content is None:
        path.unlink(missing_ok=True)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(path.name + '~')
    draft.write_bytes(content)
    if path.exists():
        draft.chmod(path.stat().st_mode)
    draft.replace(path)


def apply_patches(patches: list[Patch], pristine: Contents) -> Contents:
    with tempfile.TemporaryDirectory() as folder:
        for name, content in pristine.items():
            write_file(Path(folder, name), content)
        for patch in filter(lambda patch: patch.files, patches):
            run = subprocess.run(
                ['patch', '--strip=1', '--force', '--fuzz=0'], cwd=folder,
                input=patch.text, stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT)
            if run.returncode != 0:
                raise PatchError(f'{patch.path.name} does not apply:\n'
                                 + run.stdout.decode(errors='replace'))
        return {name: read_file(Path(folder, name)) for name in pristine}


def unified_diff(name: str, old: Optional[bytes],
                 new: Optional[bytes]) -> bytes:
    """A diff whose labels carry no timestamps."""
    command = ['diff', '--unified', '--show-c-function', '--text']
    with tempfile.TemporaryDirectory() as folder:
        for side, content in ('a', old), ('b', new):
            Path(folder, side).write_bytes(content or b'')
            label = '/dev/null' if content is None else f'{side}/{name}'
            command += ['--label', label, side]
        run = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE)
    if run.returncode > 1:
        raise PatchError(f'diff failed on {name}')
    return run.stdout
