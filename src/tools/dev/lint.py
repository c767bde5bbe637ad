# SPDX-License-Identifier: MIT
"""Run the formatter's check and the linters on the project's own files."""

import argparse
import os
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PurePath

import rooms
from compile_database import Compilation, compilations_of

ROOT = Path(__file__).resolve().parents[3]
NOT_OURS = ('build', 'subprojects', '.git', '.mypy_cache', '__pycache__')
WARNINGS = ['-Wall', '-Wextra', '-Wshadow', '-Wmissing-prototypes',
            '-Wno-missing-field-initializers', '-Werror']

# A name for the report, the folder to run in, and the command.
Check = tuple[str, Path, list[str]]


def files_under(folder: Path) -> list[Path]:
    found = []
    for path in sorted(folder.iterdir()):
        if not path.is_dir():
            found.append(path)
        elif path.name not in NOT_OURS and not path.name.startswith('build-'):
            found += files_under(path)
    return found


def is_test(path: Path) -> bool:
    parts = path.relative_to(ROOT).parts
    return 'tests' in parts or (parts[0] == 'piglit-tests'
                                and path.suffix != '.py')


def language(path: Path) -> str:
    with path.open('rb') as stream:
        first_line = stream.readline(100).rstrip()
    if first_line.startswith(b'#!'):
        return 'shell' if first_line.endswith(b'sh') else 'python'
    return {'.c': 'c', '.h': 'c', '.py': 'python',
            '.sh': 'shell'}.get(path.suffix, 'other')


def on_files(command: list[str], files: list[Path]) -> list[Check]:
    names = [str(path.relative_to(ROOT)) for path in files]
    return [(command[0], ROOT, command + names)] if names else []


def script_checks(shell: list[Path], python: list[Path]) -> list[Check]:
    checks = on_files(['shellcheck', '--external-sources'], shell)
    checks += on_files(['flake8'], python)
    # Each folder is a program of its own, with its own module names.
    typed = [path for path in python if not is_test(path)]
    for folder in sorted({path.parent for path in typed}):
        checks += on_files(['mypy', '--config-file=.mypy.ini'],
                           [path for path in typed if path.parent == folder])
    return checks


def compiler_checks(compilations: list[Compilation],
                    scratch: str) -> list[Check]:
    checks = []
    for index, each in enumerate(compilations):
        name = f'{each.source.relative_to(ROOT)} in {each.target}'
        checks.append((f'clang-tidy {name}', each.folder,
                       ['clang-tidy', '--quiet', str(each.source), '--',
                        *each.clang_flags()]))
        # A whole compilation, since the optimiser finds some of the warnings.
        if not is_test(each.source):
            checks.append((f'warnings {name}', each.folder,
                           [*each.compiler, *each.flags, *WARNINGS, '-c',
                            os.path.relpath(each.source, each.folder),
                            '-MD', '-o', f'{scratch}/{index}.o']))
    return checks


def room_faults(compilations: list[Compilation], scratch: str) -> list[str]:
    """Reads what the compiler left of each file: its headers and symbols."""
    faults = []
    defined: dict[PurePath, set[str]] = {}
    used: dict[PurePath, set[str]] = {}
    for index, each in enumerate(compilations):
        output = Path(scratch, f'{index}.o')
        if not output.exists():
            continue
        source = each.source.relative_to(ROOT)
        rule = output.with_suffix('.d').read_text().replace('\\\n', ' ')
        faults += rooms.include_faults(source, (
            PurePath(os.path.relpath(each.folder / name, ROOT))
            for name in shlex.split(rule.partition(': ')[2])))
        for line in subprocess.check_output(['nm', '-gP', output],
                                            text=True).splitlines():
            name, kind = line.split()[:2]
            (used if kind == 'U' else defined).setdefault(source,
                                                          set()).add(name)
    return sorted(set(faults)) + rooms.call_faults(defined, used)


def includers(path: Path, candidates: list[Path]) -> set[Path]:
    """The C files that include a file, directly or through headers."""
    found = {path}
    queue = [path]
    while queue:
        name = queue.pop().name
        for other in set(candidates) - found:
            text = other.read_text(errors='replace')
            if f'"{name}"' in text or f'/{name}"' in text:
                found.add(other)
                queue.append(other)
    return found


def find_compilations(files: list[Path], build: Path) -> list[Compilation]:
    """A file that is only included is checked through those that do so."""
    if not files:
        return []
    every_c_file = [path for path in files_under(ROOT)
                    if path.suffix in ('.c', '.h')]
    known = compilations_of(every_c_file, build)
    compiled = {each.source for each in known}
    sources = set()
    for path in files:
        reached = {path} if path in compiled else includers(path, every_c_file)
        if path.suffix == '.c' and not reached & compiled:
            sys.exit(f'lint: no target of {build} compiles {path}')
        sources |= reached
    return [each for each in known if each.source in sources]


def passes(check: Check) -> bool:
    name, folder, command = check
    run = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE,
                         stderr=subprocess.STDOUT, text=True, errors='replace')
    if run.returncode != 0:
        print(f'== {name}\n{run.stdout}', flush=True)
    return run.returncode == 0


def chosen_files(paths: list[Path]) -> list[Path]:
    ours = files_under(ROOT)
    chosen = set()
    for path in paths or [ROOT]:
        within = {each for each in ours if each.is_relative_to(path.resolve())}
        if not within:
            sys.exit(f"lint: {path} is not one of the project's files")
        chosen |= within
    return sorted(chosen)


def main() -> int:
    parser = argparse.ArgumentParser('./dev lint', description=__doc__)
    parser.add_argument('paths', nargs='*', type=Path, metavar='FILE',
                        help='files or folders; with none, the whole project')
    parser.add_argument('--build', type=Path, default=ROOT / 'build',
                        help='where compile_commands.json is')
    arguments = parser.parse_args()

    files: dict[str, list[Path]] = {'c': [], 'shell': [], 'python': []}
    for path in chosen_files(arguments.paths):
        files.get(language(path), []).append(path)

    compilations = find_compilations(files['c'], arguments.build)
    with tempfile.TemporaryDirectory() as scratch:
        checks = [
            *on_files(['clang-format', '--dry-run', '--Werror'], files['c']),
            *script_checks(files['shell'], files['python']),
            *compiler_checks(compilations, scratch)]
        print(f'lint: running {len(checks)} checks', flush=True)
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            failures = list(pool.map(passes, checks)).count(False)
        for fault in room_faults(compilations, scratch):
            print(f'== rooms\n{fault}')
            failures += 1
    print(f'lint: {failures} of {len(checks)} checks failed' if failures
          else 'lint: clean')
    return 1 if failures else 0


if __name__ == '__main__':
    sys.exit(main())
