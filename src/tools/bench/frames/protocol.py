# SPDX-License-Identifier: MIT
"""The side of protocol.h that a frame in Python plays."""

import argparse
import ctypes
import os
import random
import socket
import struct
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

SEND_PICTURE = 0
REQUEST = struct.Struct('i')
GREETING = struct.Struct('256s256s')
GL_RENDERER, GL_VERSION = 0x1F01, 0x1F02


class Frame(ABC):
    """Its constructor leaves a GL context current."""

    @abstractmethod
    def play(self) -> None:
        """Draws the next frame, and returns when it is finished."""

    @abstractmethod
    def picture(self) -> bytes:
        """The last frame as gap-free RGB, top row first."""

    @abstractmethod
    def close(self) -> None:
        """Destroys the context, which prints the driver's statistics."""

    def come_forward(self) -> None:
        """The other driver's window lies in the same place. X would neither
        copy to a covered window nor give its picture.
        """


def noise(seed: int, size_B: int) -> bytes:
    return random.Random(seed).randbytes(size_B)


def greeting() -> bytes:
    get_string = ctypes.CDLL('libGL.so.1').glGetString
    get_string.restype = ctypes.c_char_p
    return GREETING.pack(get_string(GL_RENDERER) or b'no GL context',
                         get_string(GL_VERSION) or b'')


def play_ms(frame: Frame, count: int) -> float:
    start_s = time.perf_counter()
    for _ in range(count):
        frame.play()
    return (time.perf_counter() - start_s) * 1e3 / count


def serve(frame: Frame, peer: socket.socket) -> None:
    peer.sendall(greeting())
    while request := peer.recv(REQUEST.size, socket.MSG_WAITALL):
        count, = REQUEST.unpack(request)
        frame.come_forward()
        peer.sendall(frame.picture() if count == SEND_PICTURE
                     else struct.pack('d', play_ms(frame, count)))


def run(variant: str, open_frame: Callable[[int, int], Frame]) -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument('variant', choices=[variant])
    parser.add_argument('width', type=int)
    parser.add_argument('height', type=int)
    parser.add_argument('file', type=Path, nargs='?')
    arguments = parser.parse_args()

    # The toolkits are to talk to X alone, and not to a desktop's services.
    os.environ.pop('SESSION_MANAGER', None)
    os.environ.update(DBUS_SESSION_BUS_ADDRESS='disabled:',
                      DBUS_SYSTEM_BUS_ADDRESS='disabled:')

    with closing(open_frame(arguments.width, arguments.height)) as frame:
        if arguments.file:
            play_ms(frame, 2)
            arguments.file.write_bytes(frame.picture())
        else:
            with socket.socket(fileno=os.dup(0)) as peer:
                serve(frame, peer)
