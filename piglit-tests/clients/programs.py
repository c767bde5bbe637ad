# SPDX-License-Identifier: MIT
"""Running a client on one driver, with a window or without."""

import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PIL import ImageGrab

TIMEOUT_S = 60
Command = list[str | Path]


class ClientError(Exception):
    """A client that is missing, or did not run to its end."""


@dataclass
class Run:
    """A client's turn on one driver. Its pictures and log go to the folder."""
    driver: str
    folder: Path

    @contextmanager
    def start(self, command: Command,
              **settings: str) -> Iterator['subprocess.Popen[bytes]']:
        """The program must have ended well soon after the block does."""
        if not shutil.which(command[0]):
            raise ClientError(f'{command[0]} is missing; "./dev test piglit" '
                              'installs and builds the clients')
        environment = {**os.environ, **settings,
                       'MESA_LOADER_DRIVER_OVERRIDE': self.driver,
                       'PIXELPIPE_DEBUG': 'strict,stats'}
        with (self.folder / 'log.txt').open('a') as log:
            process = subprocess.Popen(command, cwd=self.folder, stdout=log,
                                       stderr=log, env=environment)
        try:
            yield process
            if process.wait(TIMEOUT_S):
                raise ClientError(f'{command[0]} on {self.driver} ended with '
                                  f'status {process.returncode}')
        finally:
            process.kill()
            process.wait()

    def complete(self, command: Command, **settings: str) -> None:
        with self.start(command, **settings):
            pass

    def log(self) -> str:
        path = self.folder / 'log.txt'
        return path.read_text(errors='replace') if path.exists() else ''

    def pixelpipe_calls(self) -> set[str]:
        """The kinds of call in the table that `stats` printed."""
        return set(re.findall(r'^  ([a-z]+) +\d', self.log(), re.MULTILINE))


def xdotool(*words: object) -> str:
    return subprocess.run(['xdotool', *map(str, words)], text=True,
                          stdout=subprocess.PIPE, timeout=TIMEOUT_S).stdout


class ExampleWindow:
    """An example's window, at the corner of a screen with no window manager.

    The example names each picture in its title, once X has the picture.
    """

    def __init__(self, name: str, process: 'subprocess.Popen[bytes]') -> None:
        self.name, self.process = name, process
        self.size, self.inputs = (400, 300), 0
        self.id = self.wait_for_picture()
        # A client before this one may have left the keyboard with no window.
        xdotool('windowfocus', self.id)

    def wait_for_picture(self) -> str:
        width, height = self.size
        title = f'{self.name}, {width}x{height}, {self.inputs} inputs'
        deadline_s = time.monotonic() + TIMEOUT_S
        while self.process.poll() is None and time.monotonic() < deadline_s:
            if found := xdotool('search', '--name', f'^{title}$').split():
                return found[0]
            time.sleep(0.02)
        raise ClientError(f'no window got the title "{title}"')

    def resize(self, width: int, height: int) -> None:
        self.size = width, height
        xdotool('windowsize', self.id, width, height)
        self.wait_for_picture()

    def press(self, *keys: str) -> None:
        self.inputs += len(keys)
        xdotool('mousemove', 1, 1, 'key', *keys)
        self.wait_for_picture()

    def click(self, x: int, y: int) -> None:
        self.inputs += 1
        xdotool('mousemove', x, y, 'click', 1)
        self.wait_for_picture()

    def screenshot(self, path: Path) -> None:
        """What the X server shows, rather than what GL would read back."""
        ImageGrab.grab((0, 0, *self.size),
                       xdisplay=os.environ['DISPLAY']).save(path)


@contextmanager
def example_window(run: Run, name: str,
                   command: Command) -> Iterator[ExampleWindow]:
    with run.start([*command, '-geometry', '400x300+0+0']) as process:
        yield ExampleWindow(name, process)
        xdotool('mousemove', 1, 1, 'key', 'Escape')
