"""`wgpu-renderer view` in a real window, driven by xdotool."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageGrab

import wgpu_renderer as wr
from hosting import eventually
from needs import need_programs
from viewing import SCENE, capture

COMMAND = [sys.executable, "-m", "wgpu_renderer", "view"]


class Window:
    def __init__(self, display, command):
        self.display, self.environment = display, os.environ | {"DISPLAY": display}
        self.process = subprocess.Popen(command, env=self.environment, stderr=subprocess.PIPE, text=True)

    def find(self):
        def search():
            assert self.process.poll() is None, self.process.stderr.read()
            return self.do("search", "--onlyvisible", "--pid", self.process.pid, "--name", "ring.toml")

        self.id = eventually(search, "the window").split()[0]
        self.do("windowmove", self.id, 0, 0, "windowfocus", self.id, "mousemove", 300, 200)

    def do(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=60).stdout

    def shows(self, expected, what, tolerance=0):
        def matches():
            seen = np.array(ImageGrab.grab((0, 0, *expected.shape[1::-1]), xdisplay=self.display), int)
            return np.abs(seen[..., :3] - expected[..., :3]).max() <= tolerance

        eventually(matches, what)

    def ending(self):
        errors = self.process.communicate(timeout=60)[1]
        return self.process.returncode, errors


@pytest.fixture
def window(gpu, display, scene_file):
    need_programs("xdotool")
    window = Window(display, [*COMMAND, scene_file, "--size", "320x240"])
    try:
        window.find()
        window.do("key", "i")
        window.shows(capture(wr.load(scene_file), (320, 240)), "the offscreen capture")
        yield window
    finally:
        window.process.kill()
        window.process.wait()


def test_a_session_from_start_to_end(window, scene_file):
    scene = wr.load(scene_file)
    window.do("key", "1")
    scene.lights[0].on = False
    window.shows(capture(scene, (320, 240)), "a light go out")

    window.do("windowsize", window.id, 400, 260)
    window.shows(capture(scene, (400, 260)), "the new size")

    window.do("mousemove", 300, 100, "mousedown", 1, "mousemove", 75, 100, "mouseup", 1)
    side = wr.Camera(eye=(5, 1, 0))
    window.shows(capture(scene, (400, 260), camera=side), "the camera move", tolerance=1)

    scene_file.write_text(SCENE.replace("torus", "cube"))
    window.shows(capture(wr.load(scene_file), (400, 260), camera=side), "the saved scene", tolerance=1)

    window.do("key", "1", "r", "p", "q")
    assert window.ending() == (0, "saved ring-001.png\n")
    assert np.array_equal(Image.open("ring-001.png"), capture(wr.load(scene_file), (400, 260)))


def test_closing_the_window_exits_with_0(window):
    window.do("windowclose", window.id)
    assert window.ending() == (0, "")


def test_ctrl_c_stops_it(window):
    window.process.send_signal(signal.SIGINT)
    assert window.ending() == (130, "")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize(("name", "message"), [("ring.toml", "wgpu-renderer render"), ("gone.toml", "no such file")])
def test_no_display_and_no_file_get_one_line(scene_file, name, message):
    environment = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY")}
    result = subprocess.run([*COMMAND, name], env=environment, capture_output=True, text=True, timeout=90)
    assert result.returncode == 1 and message in result.stderr and result.stderr.count("\n") == 1


def test_python_opens_it_again_and_again(gpu, display, scene_file):
    need_programs("xdotool")
    program = "import wgpu_renderer as wr\nfor name in 'flat', 'phong': wr.view('ring.toml', (320, 240), shading=name)"
    window = Window(display, [sys.executable, "-c", program])
    try:
        for shading in ("flat", "phong"):
            window.find()
            window.do("key", "i")
            window.shows(capture(wr.load(scene_file), (320, 240), shading=shading), shading)
            window.do("key", "q")
            eventually(lambda: window.id not in window.do("search", "--name", "ring.toml").split(), "it close")
        assert window.ending() == (0, "")
    finally:
        window.process.kill()
        window.process.wait()
