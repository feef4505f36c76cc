"""A small scene for the viewer's tests, and a viewer on an offscreen canvas to play with."""

import numpy as np

import wgpu_renderer as wr
from wgpu_renderer.state.look import Look

SCENE = """
[camera]
eye = [0, 1, 5]

[[lights]]
position = [1.2, 1, 1.5]
diffuse = [1, 0.5, 0.2]

[[lights]]
position = [-1, 0.2, 1, 0]
diffuse = [0.2, 0.4, 1]

[[objects]]
shape = "torus"
material = { diffuse = 0.8, specular = 0.5 }
"""


def capture(scene, size, **options):
    return wr.Renderer(*size).render(scene, **options).color


class Driver:
    """Events go in through the canvas, as a window's would."""

    def __init__(self, path, size=(320, 240), pixel_ratio=1):
        from rendercanvas.offscreen import RenderCanvas

        from wgpu_renderer.viewer.session import Session
        from wgpu_renderer.viewer.viewer import Viewer

        self.said = []
        self.canvas = RenderCanvas(size=size, pixel_ratio=pixel_ratio)
        self.session = Session(path, Look(), self.said.append)
        self.viewer = Viewer(self.session, self.canvas)
        self.picture()

    def picture(self):
        self.canvas._process_events()
        return np.array(self.canvas.draw())

    def capture(self, scene=None, **options):
        return capture(scene or self.session.scene, self.canvas.get_physical_size(), **options)

    def send(self, kind, **fields):
        self.canvas.submit_event({"event_type": kind, "modifiers": (), **fields})
        self.canvas._process_events()

    def type(self, text):
        for character in text:
            self.send("char", data=character, modifiers=("Shift",) * character.isupper())
        return self.picture()

    def drag(self, start, end, button=1, modifiers=()):
        steps = ("pointer_move", start, ()), ("pointer_down", start, (button,))
        for kind, (x, y), buttons in (*steps, ("pointer_move", end, (button,)), ("pointer_up", end, ())):
            self.send(kind, x=float(x), y=float(y), button=button, buttons=buttons, modifiers=modifiers)
            self.picture()
        return self.picture()

    def click(self, x, y, *modifiers):
        return self.drag((x, y), (x, y), modifiers=modifiers)

    def wheel(self, notches, x=1.0, y=1.0):
        self.send("wheel", dx=0, dy=-100 * notches, x=x, y=y, buttons=())
        return self.picture()

    def settle(self):
        """Let it notice saved files."""
        self.viewer.poll()
        self.viewer.poll()
        return self.picture()
