#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""SDL's GL renderer streams a small texture, at four times its size.

SDL is called through ctypes. Its headers would bring libudev's with them, and
Mesa's build changes its flags when it finds those.
"""

import ctypes
import os
from ctypes import c_void_p

import protocol

ZOOM = 4
INIT_VIDEO = 0x20
TEXTUREACCESS_STREAMING = 1
PIXELFORMAT_ARGB8888 = 0x16362004
PIXELFORMAT_RGB24 = 0x17101803

sdl = ctypes.CDLL('libSDL2-2.0.so.0')
sdl.SDL_GetError.restype = ctypes.c_char_p


def check(status: int) -> None:
    if status < 0:
        raise SystemExit(f'SDL: {sdl.SDL_GetError().decode()}')


def create(kind: str, *arguments: object) -> c_void_p:
    function = getattr(sdl, f'SDL_Create{kind}')
    function.restype = c_void_p
    address = function(*arguments)
    check(0 if address else -1)
    return c_void_p(address)


class Stream(protocol.Frame):
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.frames = 0
        columns, rows = width // ZOOM, height // ZOOM
        self.pitch_B = 4 * columns
        self.images = [protocol.noise(seed, self.pitch_B * rows)
                       for seed in (1, 2)]

        # Naming a renderer turns off the batching that is SDL's default.
        os.environ.update(SDL_VIDEODRIVER='x11', SDL_RENDER_DRIVER='opengl',
                          SDL_RENDER_BATCHING='1')
        check(sdl.SDL_Init(INIT_VIDEO))
        self.window = create('Window', b'stream', 0, 0, width, height, 0)
        self.renderer = create('Renderer', self.window, -1, 0)
        self.texture = create('Texture', self.renderer, PIXELFORMAT_ARGB8888,
                              TEXTUREACCESS_STREAMING, columns, rows)

    def come_forward(self) -> None:
        sdl.SDL_RaiseWindow(self.window)
        sdl.SDL_PumpEvents()

    def draw(self) -> None:
        check(sdl.SDL_RenderClear(self.renderer))
        check(sdl.SDL_RenderCopy(self.renderer, self.texture, None, None))

    def play(self) -> None:
        self.frames += 1
        check(sdl.SDL_UpdateTexture(self.texture, None,
                                    self.images[self.frames % 2],
                                    self.pitch_B))
        self.draw()
        sdl.SDL_RenderPresent(self.renderer)

    def picture(self) -> bytes:
        """A swap leaves the back buffer undefined, so this draws again."""
        rgb = ctypes.create_string_buffer(3 * self.width * self.height)
        self.draw()
        check(sdl.SDL_RenderReadPixels(self.renderer, None, PIXELFORMAT_RGB24,
                                       rgb, 3 * self.width))
        return rgb.raw

    def close(self) -> None:
        sdl.SDL_DestroyRenderer(self.renderer)
        sdl.SDL_DestroyWindow(self.window)
        sdl.SDL_Quit()


if __name__ == '__main__':
    protocol.run('stream', Stream)
