# SPDX-License-Identifier: MIT
"""Keep the Mesa source tree and the wrap's patches in step.

    mesa_tree.py SUBPROJECTS is-current
    mesa_tree.py SUBPROJECTS apply ARCHIVE
    mesa_tree.py SUBPROJECTS refresh ARCHIVE [PATCH]

A stamp in the tree records what the patches last made of each file. That is
the common ancestor which tells an edited patch from an edited file.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Optional

from mesa_patches import (Contents, Patch, PatchError, Wrap, apply_patches,
                          read_file, read_wrap, unified_diff, write_file)

STAMP = '.pixelpipe-patches.json'
LITTER = (STAMP, '.meson-subproject-wrap-hash.txt', '*.pyc',
          '*.orig', '*.rej', '*.swp', '*~')


def say(message: str) -> None:
    print(f'dev: {message}', file=sys.stderr)


def digest(content: Optional[bytes]) -> Optional[str]:
    return None if content is None else hashlib.sha256(content).hexdigest()


def patch_digests(wrap: Wrap) -> dict[str, Optional[str]]:
    return {patch.path.name: digest(patch.text) for patch in wrap.patches}


def read_stamp(wrap: Wrap) -> dict[str, Any]:
    stamp = read_file(wrap.tree / STAMP) or b'{}'
    return {'patches': None, 'files': {}, **json.loads(stamp)}


def write_stamp(wrap: Wrap, patched: Contents) -> None:
    stamp = {'patches': patch_digests(wrap),
             'files': {name: digest(patched[name]) for name in wrap.owners()}}
    write_file(wrap.tree / STAMP, json.dumps(stamp, indent=1).encode())


def is_current(wrap: Wrap) -> bool:
    return bool(read_stamp(wrap)['patches'] == patch_digests(wrap))


def archive_files(archive: Path) -> Iterator[tuple[str, bytes]]:
    with tarfile.open(archive, 'r|*') as tar:
        for member in tar:
            stream = tar.extractfile(member) if member.isfile() else None
            if stream:
                yield member.name.partition('/')[2], stream.read()


def unpack(archive: Path, tree: Path) -> None:
    say(f'unpacking {archive.name}')
    partial = tree.with_name(tree.name + '.partial')
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir()
    # With the archive's old times, ninja would keep the objects of an earlier,
    # edited tree.
    subprocess.run(['tar', '--extract', '--touch', '--no-same-owner',
                    '--strip-components=1', '--file', archive.resolve()],
                   cwd=partial, check=True)
    partial.rename(tree)


def plan_update(wrap: Wrap,
                archive: Path) -> tuple[Contents, list[str], list[str]]:
    """Return the patched files, those to write, and those in conflict."""
    stamped = read_stamp(wrap)['files']
    pristine: Contents = dict.fromkeys([*wrap.owners(), *stamped])
    pristine.update((name, content) for name, content in archive_files(archive)
                    if name in pristine)
    patched = apply_patches(wrap.patches, pristine)

    outdated, conflicts = [], []
    for name, content in patched.items():
        ancestor = stamped.get(name, digest(pristine[name]))
        present = digest(read_file(wrap.tree / name))
        if digest(content) in (present, ancestor):
            continue
        if present in (ancestor, None):
            outdated.append(name)
        else:
            conflicts.append(name)
    return patched, outdated, conflicts


def update_files(wrap: Wrap, patched: Contents, names: list[str]) -> None:
    for name in names:
        say(f'patching {name}')
        write_file(wrap.tree / name, patched[name])


def apply(wrap: Wrap, archive: Path) -> None:
    if not wrap.tree.exists():
        unpack(archive, wrap.tree)
    patched, outdated, conflicts = plan_update(wrap, archive)
    if conflicts:
        raise PatchError(
            'these files have edits that the patches would overwrite:\n'
            + ''.join(f'  {wrap.tree / name}\n' for name in conflicts)
            + 'To keep the edits, run ./dev refresh-patches. '
            "To take the patches' version, delete the files.")
    update_files(wrap, patched, outdated)
    write_stamp(wrap, patched)


def changed_files(tree: Path, archive: Path) -> Contents:
    """The pristine content of each file that the tree has otherwise."""
    changed: Contents = {}
    unseen = {path for path in tree.rglob('*')
              if path.is_file() and not path.is_symlink()}
    for name, content in archive_files(archive):
        unseen.discard(tree / name)
        if read_file(tree / name) != content:
            changed[name] = content
    for path in unseen:
        if '.git' not in path.relative_to(tree).parts and \
           not any(map(path.match, LITTER)):
            changed[str(path.relative_to(tree))] = None
    return changed


def find_patch(wrap: Wrap, name: str) -> Patch:
    for patch in wrap.patches:
        if patch.path.name == Path(name).name:
            return patch
    raise PatchError(f'{name} is not among the diff_files of mesa.wrap: '
                     + ', '.join(patch.path.name for patch in wrap.patches))


def refresh(wrap: Wrap, archive: Path, adopter_name: Optional[str]) -> None:
    """Rewrite the patches. Files that no patch has yet go to the adopter."""
    adopter = find_patch(wrap, adopter_name) if adopter_name else None
    if not wrap.tree.exists():
        raise PatchError(f'there is no {wrap.tree} to take the changes from')
    if not is_current(wrap):
        # Otherwise a patch that changed since the last build would be undone.
        patched, outdated, conflicts = plan_update(wrap, archive)
        update_files(wrap, patched, outdated)
        for name in conflicts:
            say(f"{name} differs from its patch; keeping the tree's version")

    pristine = changed_files(wrap.tree, archive)
    owners = wrap.owners()
    orphans = sorted(pristine.keys() - owners.keys())
    if adopter:
        owners.update(dict.fromkeys(orphans, adopter))
    elif orphans:
        raise PatchError(
            'these edited files belong to no patch:\n'
            + ''.join(f'  {name}\n' for name in orphans)
            + 'Say which patch takes them: ./dev refresh-patches PATCH')

    edited = {name: read_file(wrap.tree / name) for name in sorted(pristine)}
    for patch in wrap.patches:
        text = patch.description + b''.join(
            unified_diff(name, pristine[name], content)
            for name, content in edited.items() if owners[name] is patch)
        if text != patch.text:
            say(f'rewriting {patch.path.name}')
            patch.text = text
            write_file(patch.path, text)
        if not patch.files:
            say(f'{patch.path.name} changes nothing; drop it from mesa.wrap')
    write_stamp(wrap, edited)


def main(arguments: list[str]) -> int:
    try:
        match arguments:
            case [folder, 'is-current']:
                return 0 if is_current(read_wrap(Path(folder))) else 1
            case [folder, 'apply', archive]:
                apply(read_wrap(Path(folder)), Path(archive))
            case [folder, 'refresh', archive, *adopter] if len(adopter) < 2:
                refresh(read_wrap(Path(folder)), Path(archive),
                        adopter[0] if adopter else None)
            case _:
                sys.exit(__doc__)
    except PatchError as error:
        say(str(error))
        return 2
    return 0


if __name__ == '__main__':
    sys.exit(main(sys.argv[1:]))
