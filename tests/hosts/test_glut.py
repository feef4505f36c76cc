"""Headless GLUT, in this process."""

import runpy
import sys

import numpy as np
import pytest

from hosting import picture
from wgpu_renderer import RendererWarning, UnsupportedError, gl, glu, glut
from wgpu_renderer.gl import *
from wgpu_renderer.glut import *
from wgpu_renderer.hosts import session as sessions
from wgpu_renderer.hosts.glut import events, state
from wgpu_renderer.hosts.session import Options, session
from wgpu_renderer.opengl.base.enums import NAMES
from wgpu_renderer.opengl.pyopengl import shaders
from wgpu_renderer.resources import SCENES


@pytest.fixture
def start(gpu, tmp_path):
    """Starts a session, and opens a window in it unless `mode` is None."""

    def start(mode=GLUT_DOUBLE, size=(8, 8), frames=1000, keys=""):
        session.start(Options(True, frames, str(tmp_path / "out.png"), keys))
        if mode is not None:
            glutInit()
            glutInitDisplayMode(mode)
            glutInitWindowSize(*size)
            return glutCreateWindow("")

    yield start
    for stage in list(session.stages):
        stage.context.close()
    state.glut.__init__()
    session.start(None)


def main_loop(function=glutMainLoop):
    """The capture."""
    with pytest.raises(SystemExit) as stop:
        function()
    assert stop.value.code == 0
    session.save_capture()
    return picture(session.options.capture) if session.captured else None


def paint(red, *presents):
    glClearColor(red / 255, 0, 0, 0)
    glClear(GL_COLOR_BUFFER_BIT)
    for present in presents or [glutSwapBuffers]:
        present()


def test_each_function_works_or_has_a_reason_of_its_own():
    missing = [getattr(glut, name) for name in NAMES["GLUT"]["functions"] if not getattr(glut, name)]
    assert len(missing) == 14 and all(function.reason != "is not supported" for function in missing)
    with pytest.raises(UnsupportedError, match="glutEstablishOverlay needs an overlay plane"):
        glutEstablishOverlay()


@pytest.mark.parametrize(
    ("mode", "bits"),  # as freeglut on Mesa, whose depth buffer has 32 bits where there is no stencil
    [
        (GLUT_SINGLE, (0, 0, 0, 0, 0, 0)),
        (GLUT_DOUBLE | GLUT_DEPTH, (1, 0, 24, 0, 0, 0)),
        (GLUT_ALPHA | GLUT_STENCIL, (0, 8, 24, 8, 0, 0)),
        (GLUT_ACCUM | GLUT_MULTISAMPLE, (0, 0, 0, 0, 16, 4)),
    ],
)
def test_a_window_has_the_buffers_that_it_asks_for(start, mode, bits):
    start(mode)
    names = ("DOUBLEBUFFER", "ALPHA_SIZE", "DEPTH_SIZE", "STENCIL_SIZE", "ACCUM_RED_SIZE", "NUM_SAMPLES")
    assert tuple(glutGet(getattr(glut, f"GLUT_WINDOW_{name}")) for name in names) == bits


def test_settings_before_a_window(start):
    start(None)
    assert glutInit(["a", "-geometry", "20x10+3+4", b"b", "-sync"]) == [b"a", b"b"]
    assert glutGet(GLUT_INIT_DISPLAY_MODE) == GLUT_DEPTH and glutGetWindow() == 0
    with pytest.raises(GLUTError, match="glutSwapBuffers: there is no current window"):
        glutSwapBuffers()
    glutInitDisplayString("rgb double depth>=16 stencil=0")
    assert glutGet(GLUT_INIT_DISPLAY_MODE) == GLUT_DOUBLE | GLUT_DEPTH
    glutCreateWindow(title=b"caf\xe9")
    assert [glutGet(GLUT_WINDOW_X + offset) for offset in range(4)] == [3, 4, 20, 10]
    glutInitDisplayMode(GLUT_INDEX)
    with pytest.raises(UnsupportedError, match="colour-index"):
        glutCreateWindow("")


def test_the_depth_test_with_no_depth_buffer_warns(start):
    start()
    glEnable(GL_DEPTH_TEST)
    with pytest.warns(RendererWarning, match="GLUT_DEPTH"):
        glutMainLoopEvent()


def test_timers_run_in_order_of_time_and_the_loop_then_ends(start):
    start()
    seen = []
    for delay in (90_000, 20, 0):
        glutTimerFunc(delay, lambda value: seen.append((value, glutGet(GLUT_ELAPSED_TIME))), delay)
    glutDisplayFunc(lambda: paint(7))
    assert (main_loop() == (7, 0, 0, 255)).all()
    assert seen == [(0, 0), (20, 20), (90_000, 90_000)]


@pytest.mark.parametrize("busy", [lambda: glutIdleFunc(lambda: None), lambda: _tick(0)], ids=["idle", "timer"])
def test_callbacks_that_never_draw_do_not_hold_it_open(start, busy):
    start()
    glutDisplayFunc(lambda: paint(7))
    busy()
    with pytest.warns(RendererWarning, match="drew nothing new"):
        assert main_loop()[0, 0, 0] == 7 and session.frame == 1


def test_a_program_that_reads_back_and_never_presents_is_left_to_finish(start, monkeypatch):
    monkeypatch.setattr(sessions, "QUIET_REAL_SECONDS", 0)
    start(frames=None)
    for red in range(2 * sessions.QUIET_TURNS):
        paint(red, glutMainLoopEvent)
        assert glReadPixels(0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE) == bytes([red])


def _tick(value):
    glutTimerFunc(10, _tick, 0)


def test_an_idle_function_that_waits_for_the_clock_gets_its_frames(start):
    start(frames=3)
    glutIdleFunc(lambda: glutGet(GLUT_ELAPSED_TIME) >= 1000 * (session.frame + 1) and paint(session.frame))
    assert main_loop()[0, 0, 0] == 2 and glutGet(GLUT_ELAPSED_TIME) // 100 == 30


def test_a_capture_with_no_frame_limit_ends_when_the_picture_stays(start, monkeypatch):
    monkeypatch.setattr(sessions, "STILL_SECONDS", 0)
    start(frames=None)
    glutIdleFunc(lambda: paint(min(session.frame, 5)))
    with pytest.warns(RendererWarning, match="drew nothing new"):
        assert main_loop()[0, 0, 0] == 5 and session.frame == 6 + sessions.STILL_FRAMES


@pytest.mark.parametrize("presents", [[glFlush], [glutSwapBuffers], [glFlush, glFinish, glutSwapBuffers], [int]])
def test_a_single_buffer_presents_once_and_keeps_its_picture(start, presents):
    def display():
        glEnable(GL_SCISSOR_TEST)
        glScissor(session.frame, 0, 1, 8)
        paint(10 + session.frame, *presents)

    start(GLUT_SINGLE, frames=3)
    glutIdleFunc(display)
    assert main_loop()[0, :4, 0].tolist() == [10, 11, 12, 0]


@pytest.mark.parametrize("frames", [1, 2, 50])
def test_all_keys_are_typed_before_the_last_frame(start, frames):
    start(frames=frames, keys="aB{left}{{\n")
    seen = []
    glutKeyboardFunc(lambda key, x, y: seen.append((key, glutGetModifiers())))
    glutSpecialFunc(lambda key, x, y: seen.append(key))
    glutIdleFunc(lambda: paint(len(seen)))
    assert main_loop()[0, 0, 0] == 5
    assert seen == [(b"a", 0), (b"B", 1), GLUT_KEY_LEFT, (b"{", 1), (b"\r", 0)]


def test_reshaping_sets_the_viewport_unless_the_program_does(start):
    start()
    glutReshapeWindow(12, 6)
    glutMainLoopEvent()
    assert glGetIntegerv(GL_VIEWPORT).tolist() == [0, 0, 12, 6]
    sizes = []
    glutReshapeFunc(lambda *size: sizes.append(size))
    for _ in range(2):
        glutFullScreenToggle()
        glutMainLoopEvent()
    assert sizes == [(glutGet(GLUT_SCREEN_WIDTH), glutGet(GLUT_SCREEN_HEIGHT)), (12, 6)]


def test_subwindows_have_their_own_state_and_share_a_frame(start):
    top = start(frames=1)
    glutDisplayFunc(lambda: paint(1))
    glLineWidth(3)
    for red, place in ((2, (-2, 1, 5, 2)), (3, (2, 2, 20, 1)), (4, (0, 0, 8, 8))):
        glutCreateSubWindow(top, *place)
        glutDisplayFunc(lambda red=red: paint(red))
    glutHideWindow()
    assert glGetFloatv(GL_LINE_WIDTH) == 1 and glutGet(GLUT_WINDOW_PARENT) == top
    expected = np.ones((8, 8))
    expected[1:3, :3], expected[2, 2:] = 2, 3
    assert np.array_equal(main_loop()[..., 0], expected)


def test_leaving_closes_windows_and_may_return(start):
    first, closed = start(), []
    glutCloseFunc(lambda: closed.append(glutGetWindow()))
    second = glutCreateWindow("")
    glutWMCloseFunc(lambda: closed.append(glutGetWindow()))
    glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_GLUTMAINLOOP_RETURNS)
    glutTimerFunc(1, glutDestroyWindow, second)
    glutTimerFunc(2, lambda value: glutLeaveMainLoop(), 0)
    glutTimerFunc(3, closed.append, "too late")
    glutMainLoop()
    assert closed == [second, first]


def test_game_mode_has_the_size_that_it_names(start):
    start(None)
    glutGameModeString("40x30:32@60")
    glutEnterGameMode()
    glutDisplayFunc(lambda: paint(5))
    assert glutGameModeGet(GLUT_GAME_MODE_ACTIVE) and main_loop().shape == (30, 40, 4)


def test_each_entry_of_a_menu_taller_than_the_window_can_be_chosen(start):
    window, chosen = state.glut.windows[start(size=(200, 80))], []
    glutCreateMenu(chosen.append)
    for value in range(9):
        glutAddMenuEntry(str(value), value)
    glutRemoveMenuItem(1)
    glutChangeToMenuEntry(1, "x", 99)
    glutAttachMenu(GLUT_LEFT_BUTTON)
    for x in range(5, 200, 20):
        for y in (15, 40, 65):
            events.move(window, (0, 0))
            events.button(window, GLUT_LEFT_BUTTON, True, 0)
            events.move(window, (x, y))
            events.button(window, GLUT_LEFT_BUTTON, False, 0)
            events.key(window, "\x1b", True, 0)
    assert set(chosen) == {99, *range(2, 9)} and glutGet(GLUT_MENU_NUM_ITEMS) == 8


@pytest.mark.parametrize("program", sorted((SCENES / "programs").glob("*.py")), ids=lambda path: path.stem)
def test_the_examples_draw(start, monkeypatch, program):
    modules = {"OpenGL": gl, "OpenGL.GL": gl, "OpenGL.GLU": glu, "OpenGL.GLUT": glut, "OpenGL.GL.shaders": shaders}
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    start(None, frames=2)
    colors = main_loop(lambda: runpy.run_path(str(program))).view(np.uint32)
    assert len(np.unique(colors)) > (100 if program.stem == "shadow_map" else 500)  # that one has flat faces
