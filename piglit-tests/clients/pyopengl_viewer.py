# SPDX-License-Identifier: MIT
"""A headless image viewer in PyOpenGL, on OSMesa.

It saves the picture twice: as glReadPixels gives it, and as OSMesa leaves it
in the program's own buffer.
"""

import ctypes
import math
import struct

from OpenGL import GL, osmesa
from PIL import Image

WIDTH, HEIGHT = 480, 320
SIDE = 96


def ripples() -> list[float]:
    return [0.5 + 0.5 * math.cos(math.hypot(x - 30, y - 40) / 5)
            for y in range(SIDE) for x in range(SIDE)]


def draw_image(x: int, y: int, layout: int, kind: int, data: bytes) -> None:
    GL.glWindowPos2i(x, y)
    GL.glDrawPixels(SIDE, SIDE, layout, kind, data)


def draw_photograph() -> None:
    """Image libraries store the top row first."""
    rgb = bytes(value for y in range(SIDE) for x in range(SIDE)
                for value in (2 * x, 2 * y, (x ^ y) * 2))
    GL.glPixelZoom(2, -2)
    draw_image(10, HEIGHT - 10, GL.GL_RGB, GL.GL_UNSIGNED_BYTE, rgb)
    GL.glPixelZoom(1, 1)


def draw_scan() -> None:
    """Twelve bits in sixteen, stretched by the scales."""
    levels = [round(4095 * value) for value in ripples()]
    GL.glPushAttrib(GL.GL_PIXEL_MODE_BIT)
    for scale in GL.GL_RED_SCALE, GL.GL_GREEN_SCALE, GL.GL_BLUE_SCALE:
        GL.glPixelTransferf(scale, 16)
    draw_image(220, 210, GL.GL_LUMINANCE, GL.GL_UNSIGNED_SHORT,
               struct.pack(f'{len(levels)}H', *levels))
    GL.glPopAttrib()


def draw_heat_map() -> None:
    ramp = [i / 255 for i in range(256)]
    for name, table in ((GL.GL_PIXEL_MAP_I_TO_R, ramp),
                        (GL.GL_PIXEL_MAP_I_TO_G, [0.2] * 256),
                        (GL.GL_PIXEL_MAP_I_TO_B, ramp[::-1]),
                        (GL.GL_PIXEL_MAP_I_TO_A, [1.0] * 256)):
        GL.glPixelMapfv(name, 256, table)
    draw_image(340, 210, GL.GL_COLOR_INDEX, GL.GL_UNSIGNED_BYTE,
               bytes(round(255 * value) for value in ripples()))


def draw_stamp_over_a_triangle() -> None:
    GL.glBegin(GL.GL_TRIANGLES)
    for x, y in (-0.1, -0.9), (0.9, -0.7), (0.3, 0.2):
        GL.glColor3f(x, 0.8, -y)
        GL.glVertex2f(x, y)
    GL.glEnd()
    GL.glEnable(GL.GL_ALPHA_TEST)
    GL.glAlphaFunc(GL.GL_GREATER, 0.5)
    draw_image(260, 50, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE,
               bytes(byte for value in ripples()
                     for byte in (255, 255, 255, 255 * (value > 0.6))))
    GL.glDisable(GL.GL_ALPHA_TEST)


def save(name: str, mode: str, data: bytes) -> None:
    Image.frombytes(mode, (WIDTH, HEIGHT), data, 'raw', mode, 0, -1).save(name)


def main() -> None:
    context = osmesa.OSMesaCreateContextExt(osmesa.OSMESA_RGBA, 24, 8, 0, None)
    buffer = (ctypes.c_ubyte * (WIDTH * HEIGHT * 4))()
    if not osmesa.OSMesaMakeCurrent(context, buffer, GL.GL_UNSIGNED_BYTE,
                                    WIDTH, HEIGHT):
        raise SystemExit('OSMesa gave no context')

    GL.glClearColor(0.2, 0.2, 0.4, 1)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    draw_photograph()
    draw_scan()
    draw_heat_map()
    draw_stamp_over_a_triangle()

    # After a flush, a pixel call alone must bring the buffer up to date.
    GL.glFinish()
    GL.glWindowPos2i(10, 10)
    GL.glCopyPixels(220, 210, 180, SIDE, GL.GL_COLOR)
    GL.glFinish()

    save('buffer.png', 'RGBA', bytes(buffer))
    save('read.png', 'RGB', GL.glReadPixels(0, 0, WIDTH, HEIGHT, GL.GL_RGB,
                                            GL.GL_UNSIGNED_BYTE))
    osmesa.OSMesaDestroyContext(context)


if __name__ == '__main__':
    main()
