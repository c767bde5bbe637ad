# SPDX-License-Identifier: MIT
"""How the build compiles the project's C files, in a form fit for linting."""

import json
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path

OUTPUT_FLAGS = ('-o', '-c', '-MQ', '-MF')  # each with one argument
DROPPED_FLAGS = ('-MD', '-fdiagnostics-color=always')
GCC_ONLY_PREFIXES = ('-W', '-mtls-dialect', '-flifetime-dse', '-fno-tree-',
                     '-ftree-', '-fvect-', '--param')
FOREIGN_INCLUDES = ('-I/', '-Isubprojects/', '-I../subprojects/')
CROSS_TRIPLE = 'aarch64-linux-gnu'


@dataclass
class Compilation:
    source: Path
    target: str
    folder: Path
    compiler: list[str]
    flags: list[str]

    @property
    def is_cross(self) -> bool:
        return self.compiler[-1].endswith(f'{CROSS_TRIPLE}-gcc')

    def clang_flags(self) -> list[str]:
        flags = [flag for flag in self.flags
                 if not flag.startswith(GCC_ONLY_PREFIXES)]
        return flags + ([f'--target={CROSS_TRIPLE}'] if self.is_cross else [])


def parse(entry: dict[str, str]) -> Compilation:
    words = shlex.split(entry['command'])
    compiler_words = 2 if Path(words[0]).name == 'ccache' else 1
    flags = []
    rest = iter(words[compiler_words:])
    for word in rest:
        if word in OUTPUT_FLAGS:
            next(rest)
        elif word.startswith(FOREIGN_INCLUDES):
            # As system headers, other projects' files draw no warnings.
            flags += ['-isystem', word[2:]]
        elif word not in DROPPED_FLAGS:
            flags.append(word)
    folder = Path(entry['directory'])
    return Compilation((folder / entry['file']).resolve(),
                       Path(entry['output']).parent.stem, folder,
                       words[:compiler_words], flags)


def read(database: Path, sources: list[Path]) -> list[Compilation]:
    wanted = set(sources)
    return [parse(entry) for entry in json.loads(database.read_text())
            if Path(entry['directory'], entry['file']).resolve() in wanted]


def compilations_of(sources: list[Path], build: Path) -> list[Compilation]:
    """Each distinct way that a file is compiled: a kernel has one per tier."""
    database = build / 'compile_commands.json'
    if not database.exists():
        sys.exit(f'lint: {database} is missing; ./dev lint makes it')
    found = read(database, sources)
    cross_database = build / 'variants/aarch64' / database.name
    if cross_database.exists():
        found += [each for each in read(cross_database, sources)
                  if 'neon' in f'{each.target} {each.source.name}']

    # Include paths differ between Mesa's targets, but the code seen does not.
    distinct = {}
    for each in found:
        choices = [flag for flag in each.flags if flag[:2] in ('-D', '-m')]
        distinct[each.source, each.is_cross, frozenset(choices)] = each
    return list(distinct.values())
