"""The usual frame with exact transparency waits for the device once, and a wrong guess never shows."""

import itertools

import numpy as np
import pytest

import wgpu_renderer as wr
from pass_scenes import *
from wgpu_renderer import gl
from wgpu_renderer.gpu.commands import Clear
from wgpu_renderer.gpu.driver import native
from wgpu_renderer.gpu.transparency import exact
from wgpu_renderer.state.fragment import OVER, Depth

pytestmark = pytest.mark.usefixtures("gpu")

OPAQUE = STATE._replace(depth=Depth())
GLASS = OPAQUE._replace(gather="exact")


@pytest.fixture
def waits(monkeypatch):
    counted, enter = [], native.mapped.__enter__
    monkeypatch.setattr(native.mapped, "__enter__", lambda self: counted.append(self) or enter(self))
    return counted


@pytest.mark.parametrize("samples", [1, 4])
def test_a_scene_waits_once(waits, samples):
    scene, renderer = wr.load("crossing-glass"), wr.Renderer(96, 72, samples=samples)
    first = renderer.render(scene).color
    renderer.render(scene)
    waits.clear()
    assert np.array_equal(renderer.render(scene).color, first)
    assert len(waits) == 1


@pytest.mark.parametrize("samples", [1, 4])
def test_a_program_with_an_overlay_waits_once(waits, samples):
    with wr.offscreen(32, 32, transparency="exact", samples=samples):
        gl.glEnable(gl.GL_BLEND)
        gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
        for _ in range(3):
            waits.clear()
            gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
            gl.glEnable(gl.GL_DEPTH_TEST)
            for color, z in ((1, 0, 0, 0.5), -0.5), ((0, 0, 1, 0.5), 0.5):
                gl.glColor4f(*color)
                gl.glLoadIdentity()
                gl.glTranslatef(0, 0, z)
                gl.glRectf(-1, -1, 1, 1)
            gl.glDisable(gl.GL_DEPTH_TEST)
            gl.glRectf(0, 0, 1, 1)
            pixel = gl.glReadPixels(4, 4, 1, 1, gl.GL_RGB, gl.GL_UNSIGNED_BYTE)
        assert len(waits) == 1
        assert worst(np.frombuffer(pixel, np.uint8), (127.5, 0, 63.75)) <= 1


@pytest.mark.parametrize("samples", [1, 4])
@pytest.mark.parametrize(("box", "count"), [(WHOLE, 30), ((60, 30, 5, 5), 1), ((1, 1, 1, 1), 3000)])
def test_a_frame_unlike_the_last_is_as_if_it_were_the_first(monkeypatch, samples, box, count):
    """More fragments than there is room for, fragments elsewhere, and a very deep pixel; then draws that follow."""
    random = np.random.default_rng(count)
    glass = boxes(GLASS, box, random.random(count), random.random((count, 4)) * (1, 1, 1, min(0.5, 3 / count)))
    later = [
        boxes(OPAQUE._replace(blend=OVER, color_mask=2), (0, 0, 30, HEIGHT), 0.2, (0, 1, 0, 1)),
        boxes(STATE._replace(blend=OVER), WHOLE, 0, (1, 1, 1, 0.3)),
    ]
    frame = [Clear(BACKGROUND, 1.0), glass, *later]
    expected = picture(frame, samples=samples)
    if box == WHOLE:
        monkeypatch.setattr(exact, "_FIRST_FRAGMENTS", 200)
    for reads_front in (False, True):
        target = fresh_target(samples=samples)
        target.execute([boxes(GLASS, (0, 0, 3, 3), 0.5, (1, 0, 0, 0.5))])
        target.execute(frame)
        if reads_front:
            target.copy("back", "front")
        assert np.array_equal(target.read_color(buffer="front" if reads_front else "back"), expected)


@pytest.mark.parametrize(("read", "nth"), [("read_color", 1), ("read_color", 2), ("read_depth", 1), ("read_depth", 2)])
def test_a_wrong_guess_does_not_show_after_ctrl_c_in_a_wait(monkeypatch, read, nth):
    frame = [Clear(BACKGROUND, 1.0), boxes(GLASS, (60, 30, 5, 5), 0.5, (0, 1, 0, 0.5))]
    expected, target = picture(frame), fresh_target()
    target.execute([boxes(GLASS, (0, 0, 3, 3), 0.5, (1, 0, 0, 0.5))])
    target.execute(frame)
    numbers, enter = itertools.count(1), native.mapped.__enter__

    def wait(self):
        if next(numbers) == nth:
            raise KeyboardInterrupt
        return enter(self)

    monkeypatch.setattr(native.mapped, "__enter__", wait)
    with pytest.raises(KeyboardInterrupt):
        getattr(target, read)()
    assert np.array_equal(target.read_color(), expected)
