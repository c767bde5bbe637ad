# SPDX-License-Identifier: MIT
"""Writes the archive and the wheel from a tree that meson installed."""

import argparse
import base64
import csv
import hashlib
import io
import platform
import subprocess
import zipfile
from pathlib import Path

import dist_tree

MODULE = 'lib/pixelpipe/python/pixelpipe'
DOCUMENTS = 'share/doc/pixelpipe'

METADATA = '''Metadata-Version: 2.1
Name: pixelpipe
Version: {version}
Summary: Software OpenGL (EGL, GLES, GLX, OSMesa) with fast pixel calls
License: MIT; the libraries that it holds are under the licences in licenses/
Requires-Python: >=3.8
'''
WHEEL = '''Wheel-Version: 1.0
Generator: pixelpipe
Root-Is-Purelib: false
Tag: {tag}
'''
ENTRY_POINTS = '''[console_scripts]
pixelpipe-run = pixelpipe.__main__:main
'''


def write_archive(tree: Path, path: Path) -> None:
    subprocess.run(
        ['tar', '--create', '--sort=name', '--owner=0', '--group=0',
         '--numeric-owner', '--mode=u+w,go=u-w', '--force-local',
         '--use-compress-program=xz -1 -T0', '--file', path,
         '--directory', tree.parent, tree.name], check=True)


def wheel_members(tree: Path, info: str) -> dict[str, Path]:
    """The module goes on top, with the rest of the tree inside it.

    A wheel holds no symbolic links, so each library goes by its soname.
    """
    members = {}
    for path in dist_tree.files_of(tree):
        name = str(path.relative_to(tree))
        if name.startswith(MODULE):
            members[f'pixelpipe/{path.name}'] = path
        elif name.startswith(DOCUMENTS):
            name = name.removeprefix(DOCUMENTS + '/')
            if name == 'copyright' or 'licenses/' in name:
                name = name.removeprefix('licenses/')
                members[f'{info}/licenses/{name}'] = path
        elif name != 'bin/pixelpipe-bench':
            members['pixelpipe/' + name.removesuffix('.0.0')] = path
    members['pixelpipe/lib/pixelpipe/libOSMesa.so'] = (
        members['pixelpipe/libOSMesa.so'])
    return members


def write_wheel(tree: Path, path: Path, version: str, tag: str) -> None:
    info = f'pixelpipe-{version}.dist-info'
    members = wheel_members(tree, info)
    contents = {name: file.read_bytes() for name, file in members.items()}
    contents.update({
        'pixelpipe/launcher.txt': b'bin/pixelpipe-run\n',
        f'{info}/METADATA': METADATA.format(version=version).encode(),
        f'{info}/WHEEL': WHEEL.format(tag=tag).encode(),
        f'{info}/entry_points.txt': ENTRY_POINTS.encode(),
    })

    record = io.StringIO()
    for name, data in contents.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest())
        csv.writer(record).writerow(
            [name, 'sha256=' + digest.decode().rstrip('='), len(data)])
    csv.writer(record).writerow([f'{info}/RECORD', '', ''])
    contents[f'{info}/RECORD'] = record.getvalue().encode()

    with zipfile.ZipFile(path, 'w') as wheel:
        for name in sorted(contents, key=lambda name: name.startswith(info)):
            is_program = name in members and members[name].stat().st_mode & 64
            member = zipfile.ZipInfo(name)
            member.external_attr = (0o100755 if is_program else 0o100644) << 16
            wheel.writestr(member, contents[name], zipfile.ZIP_DEFLATED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('tree', type=Path, help='what meson installed')
    parser.add_argument('base', type=Path, help='the root that built it')
    parser.add_argument('output', type=Path, help='the folder for both files')
    parser.add_argument('version')
    parser.add_argument('static', nargs='+', metavar='ARCHIVE',
                        help='the static libraries that were linked in')
    arguments = parser.parse_args()
    base, version = arguments.base, arguments.version

    machine = platform.machine()
    tree = arguments.tree.rename(
        arguments.tree.with_name(f'pixelpipe-{version}-linux-{machine}'))
    libraries = dist_tree.add_spares(tree, base)
    libraries += [dist_tree.library_in(base, name)
                  for name in arguments.static]
    dist_tree.add_licences(tree, base, libraries)
    tag = f'py3-none-manylinux_2_{dist_tree.oldest_glibc(tree)}_{machine}'

    write_archive(tree, arguments.output / f'{tree.name}.tar.xz')
    write_wheel(tree, arguments.output / f'pixelpipe-{version}-{tag}.whl',
                version, tag)


if __name__ == '__main__':
    main()
