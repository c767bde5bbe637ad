# SPDX-License-Identifier: MIT
"""Run GL tests with the project's part of libgallium under ASan and UBSan.

    sanitize_gl.py BUILD_FOLDER

Only the state tracker, the driver and the pipeline are compiled again. They
are linked ahead of Mesa's archives, into a library that is then preloaded.
Prints TAP.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from compile_database import OUTPUT_FLAGS

SOURCES = Path(__file__).resolve().parents[2]
LAYERS = [SOURCES / name for name in ('state_tracker', 'driver', 'pipeline')]
SANITIZERS = '-fsanitize=address,undefined,float-cast-overflow'
# Mesa's reference counting takes the address of a member of NULL, inline.
FLAGS = [SANITIZERS, '-fno-sanitize=null', '-fno-sanitize-recover=all', '-O1',
         '-g1', '-fno-omit-frame-pointer']
TESTS = [
    # Case 594 overruns the heap on llvmpipe too, without pixelpipe's code.
    'px-differential --glx --count 500',
    'px-differential --shaded --count 100',
    'px-directed cases',
    'px-directed errors',
    'px-directed order',
    'px-directed glx',
    'px-directed glsl',
    'robust/px-robust extremes',
    'robust/px-robust lifetimes',
    'robust/px-allocations allocations',
]
KNOWN_LEAKS = SOURCES / 'tools/dev/known-leaks.txt'
SHOWN_LINES = 50


def compile_again(entry: dict[str, str], folder: Path) -> str:
    source = Path(entry['directory'], entry['file'])
    output = str(folder / f'{source.stem}.o')
    command = []
    words = iter(shlex.split(entry['command']))
    for word in words:
        if word in OUTPUT_FLAGS:
            next(words)
        elif word != '-MD':
            command.append(word)
    subprocess.run([*command, *FLAGS, '-o', output, '-c', entry['file']],
                   cwd=entry['directory'], check=True)
    return output


def build_library(build: Path) -> Path:
    folder = build / 'variants/sanitize-gl'
    folder.mkdir(parents=True, exist_ok=True)
    entries = [
        entry
        for entry in json.loads((build / 'compile_commands.json').read_text())
        if Path(entry['directory'], entry['file']).resolve().parent in LAYERS]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(lambda entry: compile_again(entry, folder),
                                entries))

    plain = max(build.glob('subprojects/*/src/gallium/targets/dri/libgal*.so'),
                key=lambda path: path.stat().st_mtime)
    link = shlex.split(subprocess.check_output(
        ['ninja', '-t', 'commands', '-s', str(plain.relative_to(build))],
        cwd=build, text=True))
    library = folder / plain.name
    at = link.index('-o') + 1
    link[at:at + 1] = [str(library), *objects, SANITIZERS,
                       '-Wl,--allow-multiple-definition']
    subprocess.run(link, cwd=build, check=True)
    return library


def run_tests(build: Path, library: Path) -> bool:
    runtime = subprocess.check_output(['cc', '-print-file-name=libasan.so'],
                                      text=True).strip()
    launch = [str(build / 'src/tools/launcher/pixelpipe-run'), 'env',
              f'LD_PRELOAD={runtime} {library}',
              'ASAN_OPTIONS=allocator_may_return_null=1:'
              'verify_asan_link_order=0',
              # Display lists keep their pointers unaligned.
              'LSAN_OPTIONS=use_unaligned=1:print_suppressions=0:'
              f'suppressions={KNOWN_LEAKS}',
              'UBSAN_OPTIONS=print_stacktrace=1']
    passed = True
    for number, test in enumerate(TESTS, 1):
        program, *arguments = test.split()
        command = [*launch, str(build / 'piglit-tests' / program), *arguments]
        run = subprocess.run(command, stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, text=True)
        print(f"{'not ' if run.returncode else ''}ok {number} - {test}",
              flush=True)
        if run.returncode:
            passed = False
            lines = [line for line in run.stdout.splitlines()
                     if '"pass"' not in line and ': ended,' not in line]
            for line in [*lines[:SHOWN_LINES], shlex.join(command)]:
                print('#', line)
    print(f'1..{len(TESTS)}')
    return passed


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        sys.exit(__doc__)
    build = Path(arguments[0]).resolve()
    return 0 if run_tests(build, build_library(build)) else 1


if __name__ == '__main__':
    sys.exit(main(sys.argv[1:]))
