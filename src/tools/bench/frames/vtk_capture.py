#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""VTK draws a turning mesh and a caption offscreen, and captures each frame.

Every setting that bears on drawing is VTK's own, its multisampling included.
"""

# VTK has no type annotations.
# mypy: disable-error-code=import

# These two register the classes that stand behind the abstract ones.
import vtkmodules.vtkRenderingFreeType  # noqa: F401
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401
from vtkmodules import vtkFiltersSources as sources
from vtkmodules import vtkRenderingCore as rendering

import protocol


class Capture(protocol.Frame):
    def __init__(self, width: int, height: int) -> None:
        self.row_B = 3 * width
        self.renderer = rendering.vtkRenderer()
        self.renderer.SetBackground(0.1, 0.2, 0.4)
        self.add_mesh()
        self.add_caption()

        self.window = rendering.vtkRenderWindow()
        self.window.SetOffScreenRendering(True)
        self.window.SetSize(width, height)
        self.window.AddRenderer(self.renderer)
        self.window.Render()
        self.grabber = rendering.vtkWindowToImageFilter()
        self.grabber.SetInput(self.window)

    def add_mesh(self) -> None:
        ring = sources.vtkSuperquadricSource()
        ring.ToroidalOn()
        ring.SetThetaResolution(64)
        ring.SetPhiResolution(32)
        mapper = rendering.vtkPolyDataMapper()
        mapper.SetInputConnection(ring.GetOutputPort())
        actor = rendering.vtkActor()
        actor.SetMapper(mapper)
        actor.RotateX(50)
        self.renderer.AddActor(actor)

    def add_caption(self) -> None:
        caption = rendering.vtkTextActor()
        caption.SetInput('Pressure on the ring, step 117')
        caption.GetTextProperty().SetFontSize(24)
        caption.SetPosition(20, 20)
        self.renderer.AddActor2D(caption)

    def play(self) -> None:
        """The filter renders the window before it reads."""
        self.renderer.GetActiveCamera().Roll(1)
        self.grabber.Modified()
        self.grabber.Update()

    def picture(self) -> bytes:
        rgb = bytes(self.grabber.GetOutput().GetPointData().GetScalars())
        starts = reversed(range(0, len(rgb), self.row_B))
        return b''.join(rgb[start:start + self.row_B] for start in starts)

    def close(self) -> None:
        self.window.Finalize()


if __name__ == '__main__':
    protocol.run('capture', Capture)
