#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Run a real client on pixelpipe and on llvmpipe, and compare its pictures.

This is run from its copy in the build folder, under the launcher. The pictures
stay in pictures/CLIENT/DRIVER/ beside that copy.
"""

import argparse
import json
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from PIL import Image

from pictures import EXACT, Leeway, fault_of, pictures_in
from programs import ClientError, Command, Run, example_window

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parents[1] / 'src/tools/examples'
FRAMES = HERE.parents[1] / 'src/tools/bench'
FRAME_SIZE = 1280, 720

BLENDING = Leeway(1, "the specification leaves a blend's last bit open")
WIDENING = Leeway(1, 'a field of 5 or 6 bits is read as the nearest byte, '
                     'where llvmpipe repeats its bits')
TWO_STEPS = Leeway(2, 'a resolve, a blend or an accumulation may round either '
                      'way')
RESOLVED_DEPTH = Leeway(2**-23, "llvmpipe's resolve takes 24 bits through a "
                                'float, and can end a step higher')


@dataclass
class Client:
    play: Callable[[Run], None]
    calls: str  # those that must have reached pixelpipe
    leeways: dict[str, Leeway] = field(default_factory=dict)  # by picture


def program(name: str, *arguments: str) -> Callable[[Run], None]:
    return lambda run: run.complete([HERE / name, *arguments])


def play_frame(name: str, variant: str, run: Run) -> None:
    """One of the benchmark's frames that is a program of its own."""
    rgb = run.folder / 'color.rgb'
    run.complete([FRAMES / f'frame-{name}', variant, *map(str, FRAME_SIZE),
                  rgb])
    Image.frombytes('RGB', FRAME_SIZE, rgb.read_bytes()).save(
        rgb.with_suffix('.png'))
    rgb.unlink()


def play_pyopengl(run: Run) -> None:
    run.complete([sys.executable, HERE / 'pyopengl_viewer.py'],
                 PYOPENGL_PLATFORM='osmesa')


def play_example(name: str, buffering: str, run: Run) -> None:
    """Zooms are whole in each screenshot. Others put pixel centres on the
    edges of cells, where llvmpipe does not follow the specification.
    """
    command: Command = [EXAMPLES / name, f'--{buffering}']
    with example_window(run, name, command) as window:
        window.screenshot(run.folder / 'opened.png')
        window.resize(701, 433)
        window.screenshot(run.folder / 'grown.png')
        if name == 'zoomed-image':
            window.press('plus', 'plus')
            window.click(40, 400)
            window.screenshot(run.folder / 'copied-over-itself.png')
            window.press(*['minus'] * 10)
            window.click(200, 60)
            window.screenshot(run.folder / 'turned-over.png')
        window.resize(253, 187)
        window.screenshot(run.folder / 'shrunk.png')


def play_apitrace(run: Run) -> None:
    """Both drivers replay one recording, which is made on llvmpipe."""
    recording = Run('llvmpipe', run.folder.parent / 'recording')
    name = 'zoomed-image'
    trace = recording.folder / f'{name}.trace'
    command: Command = ['apitrace', 'trace', '-o', trace, EXAMPLES / name]
    if not trace.exists():
        recording.folder.mkdir()
        with example_window(recording, name, command) as window:
            window.click(30, 260)
            window.press('r')
            window.click(330, 60)
    run.complete(['glretrace', '--snapshot-prefix', 'call-', trace])
    # glretrace grows its window during the first frame, but Mesa's buffers
    # follow only at the swap. Most of that snapshot is undefined.
    for first in sorted(run.folder.glob('call-*.png'))[:1]:
        first.unlink()


CLIENTS = {
    'mujoco-egl': Client(program('mujoco-egl', 'window'), 'bitmap draw read'),
    'mujoco-egl-offscreen': Client(program('mujoco-egl', 'offscreen'),
                                   'bitmap blit clear draw read',
                                   {'color.png': TWO_STEPS,
                                    'depth.f32': RESOLVED_DEPTH}),
    'vtk': Client(partial(play_frame, 'vtk', 'capture'), 'blit clear read',
                  {'color.png': TWO_STEPS}),
    'osmesa-frame': Client(partial(play_frame, 'osmesa', 'triangles'),
                           'convert'),
    'osmesa-accum': Client(partial(play_frame, 'osmesa', 'load-accum-return'),
                           'accum draw', {'color.png': TWO_STEPS}),
    'qt-viewer': Client(partial(play_frame, 'qt', 'viewer'), 'rect texture',
                        {'color.png': TWO_STEPS}),
    'sdl-stream': Client(partial(play_frame, 'sdl', 'stream'), 'read rect'),
    'mujoco-osmesa': Client(program('mujoco-osmesa', 'window'),
                            'bitmap draw read'),
    'ftgl-pixmap': Client(program('ftgl-egl', 'pixmap'), 'draw read',
                          {'color.png': BLENDING}),
    'ftgl-bitmap': Client(program('ftgl-egl', 'bitmap'), 'bitmap read'),
    'pyopengl': Client(play_pyopengl, 'copy draw read'),
    'gles2-reader': Client(program('gles2-reader'), 'read',
                           {'rgb565.png': WIDENING, 'rgb5a1.png': WIDENING}),
    'apitrace': Client(play_apitrace, 'bitmap copy draw read'),
    **{f'{name}-{buffering}': Client(partial(play_example, name, buffering),
                                     calls)
       for name, calls in (('bitmap-letter', 'bitmap'),
                           ('listed-font', 'bitmap'),
                           ('zoomed-image', 'bitmap copy draw'))
       for buffering in ('single', 'double')},
}


def faults_of(client: Client, ours: Run, theirs: Run) -> list[str]:
    try:
        for run in ours, theirs:
            run.folder.mkdir(parents=True)
            client.play(run)
    except (ClientError, OSError, subprocess.TimeoutExpired) as error:
        return [str(error)]

    if unseen := set(client.calls.split()) - ours.pixelpipe_calls():
        return [f"pixelpipe saw no {' or '.join(sorted(unseen))} call"]
    if theirs.pixelpipe_calls():
        return ['pixelpipe answered in place of llvmpipe']
    names = pictures_in(theirs.folder)
    if not names or names != pictures_in(ours.folder):
        return ['the drivers left no pictures, or not the same ones']
    return [f'{ours.folder / name} {fault}' for name in names
            if (fault := fault_of(ours.folder / name, theirs.folder / name,
                                  client.leeways.get(name, EXACT)))]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('client', choices=CLIENTS)
    name = parser.parse_args().client
    folder = HERE / 'pictures' / name
    shutil.rmtree(folder, ignore_errors=True)
    runs = [Run(each, folder / each) for each in ('pixelpipe', 'llvmpipe')]

    faults = faults_of(CLIENTS[name], *runs)
    for run in runs:
        print(f'== {run.driver}\n{run.log()}')
    for fault in faults:
        print(fault)
    print('PIGLIT:', json.dumps({'result': 'fail' if faults else 'pass'}))
    return 1 if faults else 0


if __name__ == '__main__':
    sys.exit(main())
