"""Programs in real windows, driven by xdotool."""

import signal
import subprocess
import sys

import numpy as np
import pytest

from hosting import PROGRAMS, OnScreen, eventually, offscreen_capture, picture, run, written
from needs import need_module, need_programs

# Software drivers are given bitmaps, so this takes the way that a graphics card does.
THROUGH_THE_DRIVER = [
    sys.executable,
    "-c",
    "import sys, wgpu_renderer.cli, wgpu_renderer.gpu.driver.quirks as quirks;"
    "quirks.prefers_bitmaps = lambda: False; sys.exit(wgpu_renderer.cli.main())",
    "run",
]


@pytest.fixture
def start(gpu, display, tmp_path):
    need_programs("xdotool")
    return lambda *words, **options: OnScreen(display, tmp_path / "log", *words, **options)


@pytest.mark.parametrize("toolkit", ["glut", "pygame", "glfw"])
def test_a_session_from_start_to_end(start, tmp_path, toolkit):
    if toolkit == "pygame":
        need_module("pygame")
    with start("--capture", tmp_path / "last.png", PROGRAMS / f"with_{toolkit}.py") as window:
        window.find()
        window.shows(offscreen_capture(), "the offscreen capture")
        window.do("mousemove", 20, 20, "key", "l")
        window.shows(offscreen_capture(warm=True), "a light come on")
        window.do("mousedown", 1, "mousemove", 100, 20)
        window.shows(offscreen_capture(warm=True, angle=100), "the camera move")
        window.do("mouseup", 1, "windowsize", window.id, 210, 140)
        window.shows(last := offscreen_capture((210, 140), warm=True, angle=100), "the new size")
        window.ask_to_close()
        assert (window.status(), window.output) == (0, "")
    saved = picture(tmp_path / "last.png")
    assert np.array_equal(saved[..., :3], last[..., :3]) and saved[..., 3].min() == 255


def test_a_swap_chain_shows_the_same_bytes_and_survives_a_destroyed_window(start):
    with start(PROGRAMS / "with_glut.py", command=THROUGH_THE_DRIVER) as window:
        window.find()
        window.shows(offscreen_capture(), "the offscreen capture")
        window.do("windowsize", window.id, 210, 140)
        window.shows(offscreen_capture((210, 140)), "the new size")
        window.do("windowclose", window.id)
        assert (window.status(), window.output) == (0, "")


def test_glut_events_are_freegluts(start):
    colors = np.full((200, 300, 3), (255, 0, 0), np.uint8)
    colors[100:180, 200:280] = 0, 255, 0
    with start(PROGRAMS / "event_log.py") as window:
        window.find()
        window.prints("top Reshape 300 200", "top Visibility 1", "sub Reshape 80 80")
        window.shows(colors, "the subwindow in its parent")
        window.do("mousemove", 10, 20)
        window.prints("top Entry 1", "top PassiveMotion 10 20")
        window.do("key", "a", "A", "ctrl+c", "alt+x", "Escape", "Return", "Delete", "shift+Up", "F2")
        keys = (b"a", 0), (b"A", 1), (b"\x03", 2), (b"x", 4), (b"\x1b", 0), (b"\r", 0), (b"\x7f", 0)
        window.prints(*(f"top Keyboard {key!r} 10 20 {modifiers}" for key, modifiers in keys))
        window.prints("top KeyboardUp b'\\x7f' 10 20 0", "top Special 101 10 20 1", "top SpecialUp 2 10 20 0")
        window.do("click", 4, "mousedown", 1, "mousemove", 210, 110, "mouseup", 1, "mousemove", 215, 115, "click", 5)
        window.prints("top Mouse 3 0 10 20 0", "top Mouse 0 0 10 20 0", "top Motion 210 110", "top Mouse 0 1 210 110 0")
        window.prints("top Entry 0", "sub Entry 1", "sub PassiveMotion 15 15", "sub MouseWheel 0 -1 15 15")

        window.do("mousemove", 20, 30, "click", 3)
        eventually(lambda: window.screenshot(300, 200)[40, 24].min() > 200, "the menu")
        window.do("mousemove", 40, 42, "click", 1)
        window.prints("top MenuStatus 1 20 30", "top MenuStatus 0 40 42", "chose 1 over [255, 0, 0]")
        window.shows(colors, "the menu go")
        window.do("mousemove", 20, 30, "mousedown", 3, "mousemove", 40, 66, "mousemove", 150, 66, "mouseup", 3)
        window.prints("chose 2 over [255, 0, 0]")

        window.do("windowunmap", window.id)
        window.prints("top Visibility 0")
        window.do("windowmap", window.id)
        window.prints("top Visibility 1")
        window.do("windowfocus", window.id, "click", 3, "key", "Up", "Return")
        window.prints("top Reshape 1280 1024")
        window.do("click", 3, "key", "Up", "Return")
        window.prints("top Reshape 300 200")
        window.ask_to_close()
        window.prints("sub Close", "top Close")
        assert window.status() == 0


def test_on_a_dense_screen_each_pixel_is_four_and_ctrl_c_stops_it(start, display):
    need_programs("xprop")
    resource = ["xprop", "-display", display, "-root", "-f", "RESOURCE_MANAGER", "8s"]
    subprocess.run([*resource, "-set", "RESOURCE_MANAGER", "Xft.dpi: 192"], check=True)
    try:
        with start(PROGRAMS / "with_glut.py") as window:
            window.find()
            window.shows(offscreen_capture().repeat(2, 0).repeat(2, 1), "the first picture")
            window.do("mousemove", 20, 20, "mousedown", 1, "mousemove", 200, 20, "mouseup", 1)
            window.shows(offscreen_capture(angle=100).repeat(2, 0).repeat(2, 1), "the picture at twice the size")
            window.process.send_signal(signal.SIGINT)
            assert (window.status(), window.output) == (130, "")
    finally:
        subprocess.run([*resource, "-remove", "RESOURCE_MANAGER"], check=True)


def test_the_last_flush_shows_while_the_program_blocks(start, tmp_path):
    source = """
        import time
        def display():
            for red in range(200):
                glClearColor(red / 255, 0, 1, 1)
                glClear(GL_COLOR_BUFFER_BIT)
                glFlush()
            time.sleep(1000)
        glutInit()
        glutInitWindowPosition(0, 0)
        glutCreateWindow("single")
        glutDisplayFunc(display)
        glutMainLoop()
    """
    with start(written(tmp_path, source)) as window:
        window.shows(np.full((300, 300, 3), (199, 0, 255)), "the last colour")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("toolkit", ["glut", "pygame", "glfw"])
def test_no_display_points_to_headless(toolkit):
    if toolkit == "pygame":
        need_module("pygame")
    result = run(PROGRAMS / f"with_{toolkit}.py", XDG_RUNTIME_DIR="/nonexistent")
    assert result.returncode == 1 and result.stderr.count("\n") == 1
    assert "no display" in result.stderr and "--headless" in result.stderr
