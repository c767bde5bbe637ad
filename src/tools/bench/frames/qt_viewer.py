#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""An image viewer in Qt: a QOpenGLWidget paints a new image and a caption.

The picture is what the X server shows, after Qt's compositor and the swap.
"""

from PyQt5 import QtCore, QtGui, QtWidgets, sip

import protocol

RGB32 = QtGui.QImage.Format.Format_RGB32
RGB888 = QtGui.QImage.Format.Format_RGB888


def opaque_noise(seed: int, pixels: int) -> bytes:
    bgra = bytearray(protocol.noise(seed, 4 * pixels))
    bgra[3::4] = b'\xff' * pixels
    return bytes(bgra)


class Canvas(QtWidgets.QOpenGLWidget):
    def __init__(self, width: int, height: int) -> None:
        super().__init__()
        self.images = [opaque_noise(seed, width * height) for seed in (1, 2)]
        self.frames = 0
        self.setFixedSize(width, height)
        self.move(0, 0)

    def paintGL(self) -> None:
        """Qt keeps a texture for each QImage, so a new one is uploaded."""
        image = QtGui.QImage(self.images[self.frames % 2], self.width(),
                             self.height(), RGB32)
        painter = QtGui.QPainter(self)
        painter.drawImage(self.rect(), image)
        painter.setPen(QtGui.QColor('yellow'))
        painter.setFont(QtGui.QFont('DejaVu Sans', 18))
        painter.drawText(20, 40, f'Camera 1, frame {self.frames}')
        painter.end()


class Viewer(protocol.Frame):
    def __init__(self, width: int, height: int) -> None:
        self.application = QtWidgets.QApplication(
            ['viewer', '-platform', 'xcb'])
        self.canvas = Canvas(width, height)
        self.canvas.show()
        while not self.canvas.windowHandle().isExposed():
            self.application.processEvents(
                QtCore.QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        self.come_forward()
        self.canvas.makeCurrent()

    def come_forward(self) -> None:
        self.canvas.raise_()
        self.application.sync()

    def play(self) -> None:
        """repaint() would put the frame off if the last was under a sixtieth
        of a second ago.
        """
        self.canvas.frames += 1
        self.canvas.update()
        self.application.processEvents()

    def picture(self) -> bytes:
        shown = self.canvas.screen().grabWindow(self.canvas.winId())
        image = shown.toImage().convertToFormat(RGB888)
        return b''.join(image.constScanLine(y).asstring(3 * image.width())
                        for y in range(image.height()))

    def close(self) -> None:
        sip.delete(self.canvas)
        sip.delete(self.application)


if __name__ == '__main__':
    protocol.run('viewer', Viewer)
