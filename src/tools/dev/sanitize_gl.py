# SPDX-License-Identifier: MIT
"""Run GL tests with the project's part of Mesa under sanitizers.

    sanitize_gl.py [--threads] BUILD_FOLDER

ASan and UBSan, or with --threads TSan. Only the project's files, and for TSan
a few of llvmpipe's, are compiled again. They are linked ahead of Mesa's
archives, into libraries that are then preloaded. Prints TAP.
"""

import functools
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from compile_database import OUTPUT_FLAGS

SCRIPTS = Path(__file__).resolve().parent
LAYERS = [f'src/{layer}/{room}px_*' for room in ('', '*/')
          for layer in ('state_tracker', 'driver', 'pipeline')]
GALLIUM = 'subprojects/*/src/gallium/targets/dri/libgallium*.so'
OSMESA = 'subprojects/*/src/gallium/targets/osmesa/libOSMesa.so.8.0.0'
FLAGS = ['-fno-sanitize-recover=all', '-O1', '-g1', '-fno-omit-frame-pointer']
SHOWN_LINES = 50


@dataclass
class Variant:
    name: str
    files: list[str]
    flags: list[str]
    runtime: str
    environment: list[str]
    tests: dict[str, list[str]]  # by the library that they run on


MEMORY = Variant(
    name='sanitize-gl',
    files=LAYERS,
    # Mesa's reference counting takes the address of a member of NULL, inline.
    flags=['-fsanitize=address,undefined,float-cast-overflow',
           '-fno-sanitize=null'],
    runtime='libasan.so',
    environment=[
        'ASAN_OPTIONS=allocator_may_return_null=1:verify_asan_link_order=0',
        # Display lists keep their pointers unaligned.
        'LSAN_OPTIONS=use_unaligned=1:print_suppressions=0:'
        f'suppressions="{SCRIPTS}/known-leaks.txt"',
        'UBSAN_OPTIONS=print_stacktrace=1'],
    tests={GALLIUM: [
        'px-differential --glx --count 1000',
        'px-differential --shaded --count 100',
        'px-differential --glx --textures --count 200',
        'px-differential --glx --surfaces --count 500',
        'px-differential --reclears --count 20',
        'px-directed surfaces',
        'px-directed surface-order',
        'px-directed surface-windows',
        'px-directed mipmaps',
        'robust/px-robust rectangles',
        'robust/px-allocations surfaces',
        'px-directed cases',
        'px-directed textures',
        'px-directed compressed',
        'px-directed errors',
        'px-directed order',
        'px-directed glx',
        'px-directed glsl',
        'robust/px-robust extremes',
        'robust/px-robust lifetimes',
        'robust/px-robust scenes',
        'robust/px-robust sheets',
        'robust/px-allocations allocations',
    ], OSMESA: [
        'px-differential --indices --count 500',
        'px-directed surfaces-osmesa',
        'px-directed indices']})

# With the scalar kernels, races on the pixels themselves show too.
THREADS = Variant(
    name='sanitize-threads',
    files=[*LAYERS, 'src/kernels/scalar/*',
           *(f'llvmpipe/lp_{name}.c' for name in (
               'cs_tpool', 'fence', 'flush', 'query', 'rast', 'scene',
               'screen', 'setup'))],
    # An inlined memcpy would go unseen.
    flags=['-fsanitize=thread', '-fno-builtin'],
    runtime='libtsan.so',
    environment=[
        'PIXELPIPE_CPU=scalar', 'LP_NUM_THREADS=4',
        f'TSAN_OPTIONS=suppressions="{SCRIPTS}/known-races.txt"'],
    tests={GALLIUM: [
        'px-differential --sequences --count 20',
        'px-differential --reclears --count 20',
        'px-directed surface-order',
        'robust/px-robust scenes',
        *(f'px-directed order {name}' for name in (
            'query_counts_only_the_queued_calls_inside_it',
            'other_context_sees_queued_calls_after_a_fence',
            'queued_calls_outlive_their_cached_plans')),
        *(f'robust/px-robust lifetimes {name}' for name in (
            'threads_share_a_list_a_texture_and_a_buffer',
            'threads_draw_from_one_buffer_at_once',
            'threads_share_the_pool_for_large_images',
            'attachment_goes_or_changes_size_under_queued_calls',
            'other_context_deletes_what_queued_calls_used',
            'queued_calls_outlive_their_context_and_window'))]})


def compile_again(entry: dict[str, str], folder: Path,
                  variant: Variant) -> str:
    source = Path(entry['directory'], entry['file'])
    output = str(folder / f'{source.stem}.o')
    command = []
    words = iter(shlex.split(entry['command']))
    for word in words:
        if word in OUTPUT_FLAGS:
            next(words)
        elif word != '-MD':
            command.append(word)
    subprocess.run([*command, *variant.flags, *FLAGS, '-o', output,
                    '-c', entry['file']], cwd=entry['directory'], check=True)
    return output


def compile_files(build: Path, folder: Path, variant: Variant) -> list[str]:
    folder.mkdir(parents=True, exist_ok=True)
    entries = [
        entry
        for entry in json.loads((build / 'compile_commands.json').read_text())
        if any(map(Path(entry['file']).match, variant.files))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(
            lambda entry: compile_again(entry, folder, variant), entries))


def link_again(build: Path, pattern: str, folder: Path,
               additions: list[str]) -> Path:
    plain = max(build.glob(pattern), key=lambda path: path.stat().st_mtime)
    link = shlex.split(subprocess.check_output(
        ['ninja', '-t', 'commands', '-s', str(plain.relative_to(build))],
        cwd=build, text=True))
    library = folder / plain.name
    at = link.index('-o') + 1
    link[at:at + 1] = [str(library), *additions,
                       '-Wl,--allow-multiple-definition']
    subprocess.run(link, cwd=build, check=True)
    return library


def passes(build: Path, library: Path, variant: Variant, test: str) -> bool:
    runtime = subprocess.check_output(
        ['cc', f'-print-file-name={variant.runtime}'], text=True).strip()
    program, *arguments = test.split()
    # LD_PRELOAD splits at spaces, so the library goes by a relative name.
    command = [str(build / 'src/tools/launcher/pixelpipe-run'),
               'env', '-C', str(library.parent),
               f'LD_PRELOAD={runtime} ./{library.name}', *variant.environment,
               str(build / 'piglit-tests' / program), *arguments]
    run = subprocess.run(command, stdout=subprocess.PIPE,
                         stderr=subprocess.STDOUT, text=True)
    if run.returncode:
        lines = [line for line in run.stdout.splitlines()
                 if '"pass"' not in line and ': ended,' not in line]
        for line in [*lines[:SHOWN_LINES], shlex.join(command)]:
            print('#', line)
    return run.returncode == 0


def main(arguments: list[str]) -> int:
    if not arguments or arguments[:-1] not in ([], ['--threads']):
        sys.exit(__doc__)
    variant = THREADS if arguments[:-1] else MEMORY
    build = Path(arguments[-1]).resolve()
    folder = build / 'variants' / variant.name
    additions = [*compile_files(build, folder, variant), *variant.flags]
    results: list[bool] = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for pattern, tests in variant.tests.items():
            library = link_again(build, pattern, folder, additions)
            check = functools.partial(passes, build, library, variant)
            for test, passed in zip(tests, pool.map(check, tests)):
                results.append(passed)
                print(f"{'' if passed else 'not '}ok {len(results)} - {test}",
                      flush=True)
    print(f'1..{len(results)}')
    return 0 if all(results) else 1


if __name__ == '__main__':
    sys.exit(main(sys.argv[1:]))
