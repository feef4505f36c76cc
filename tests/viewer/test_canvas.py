"""A Renderer on a canvas that its user opened."""

import os
import subprocess
import sys

import numpy as np
import pytest

import wgpu_renderer as wr
from viewing import capture

ON_GLFW = """
import wgpu_renderer as wr
from rendercanvas.glfw import RenderCanvas, loop

canvas = RenderCanvas(size=(64, 48))
try:
    renderer = wr.Renderer(canvas=canvas)
except wr.DeviceError as error:
    print(error)
else:
    canvas.request_draw(lambda: (print(renderer.render(wr.load("ring.toml"))), loop.call_soon(canvas.close)))
    loop.run()
"""


def test_each_frame_has_the_canvas_s_size_and_is_shown_on_it(gpu, scene_file):
    from rendercanvas.offscreen import RenderCanvas

    scene, canvas = wr.load(scene_file), RenderCanvas(size=(50, 40), pixel_ratio=2)
    renderer = wr.Renderer(canvas=canvas)
    canvas.request_draw(lambda: renderer.render(scene))
    assert np.array_equal(canvas.draw(), capture(scene, (100, 80)))
    canvas.set_logical_size(33, 20)
    assert np.array_equal(canvas.draw(), capture(scene, (66, 40)))
    canvas.close()


def test_a_plain_glfw_canvas_is_drawn_on_or_refused_but_never_aborts(gpu, display, scene_file):
    environment = os.environ | {"DISPLAY": display}
    result = subprocess.run(
        [sys.executable, "-c", ON_GLFW], env=environment, capture_output=True, text=True, timeout=90
    )
    assert result.returncode == 0, result.stderr
    assert ("cannot draw in this window" if gpu["backend_type"] == "OpenGL" else "<Frame 64x48>") in result.stdout


def test_only_a_canvas_is_taken(gpu):
    with pytest.raises(wr.InputError, match="not a rendercanvas canvas"):
        wr.Renderer(canvas="window")
