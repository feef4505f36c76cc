"""Runs programs under `wgpu-renderer run`: headless, or in a window that xdotool drives."""

import ctypes
import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageGrab

import wgpu_renderer as wr
from wgpu_renderer.cli import main

COMMAND = [sys.executable, "-m", "wgpu_renderer", "run"]
PROGRAMS = Path(__file__).parents[1] / "hosts" / "programs"
IMPORTS = "from OpenGL.GL import *\nfrom OpenGL.GLU import *\nfrom OpenGL.GLUT import *\n"


def environment(**changes):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "QT_QPA_PLATFORM", "PYOPENGL_PLATFORM")
    unset += ("PYGLFW_LIBRARY_VARIANT", "PYGLFW_LIBRARY")  # importing rendercanvas or imgui_bundle sets them
    quiet = {"PYGAME_HIDE_SUPPORT_PROMPT": "1", "SDL_AUDIODRIVER": "dummy", "PYTHONUNBUFFERED": "1"}
    quiet["SDL_VIDEO_WINDOW_POS"] = "0,0"  # or pygame may centre its window after we have moved it
    return {key: value for key, value in os.environ.items() if key not in unset} | quiet | changes


def written(folder, source, name="program.py"):
    path = folder / name
    path.write_text(IMPORTS + textwrap.dedent(source))
    return path


def run(*words, command=COMMAND, **changes):
    """In a new process, with no display."""
    words = [*command, *map(str, words)]
    return subprocess.run(words, env=environment(**changes), capture_output=True, text=True, timeout=60)


def status_of(*words):
    """For what `run` refuses before it changes anything in the process."""
    return main(["run", *map(str, words)])


def picture(path):
    return np.array(Image.open(path))


def offscreen_capture(size=(160, 120), **view):
    source = (PROGRAMS / "lit_scene.py").read_text().replace("OpenGL.GLU", "wgpu_renderer.glu")
    exec(source.replace("OpenGL.GL", "wgpu_renderer.gl"), scene := {})
    scene["view"].update(view)
    with wr.offscreen(*size) as context:
        scene["resize"](*size)
        scene["draw"]()
        return context.capture().color


def eventually(condition, what):
    """A screenshot is costly, so a long wait looks less often, and leaves the processor to the program."""
    start = time.monotonic()
    while not (result := condition()):
        waited = time.monotonic() - start
        assert waited < 120, f"never saw {what}"
        time.sleep(min(0.05 + waited / 10, 0.5))
    return result


class OnScreen:
    """A program's window, moved to the corner of the screen and given the keyboard."""

    def __init__(self, display, log, *words, command=COMMAND, **changes):
        self.display, self._log, self._read, self.id = display, log, 0, None
        self._environment = environment(DISPLAY=display, **changes)
        self.do("mousemove", 1000, 1000)
        with log.open("w") as output:
            self.process = subprocess.Popen(
                [*command, *map(str, words)],
                env=self._environment,
                stdout=output,
                stderr=subprocess.STDOUT,
            )

    def __enter__(self):
        return self

    def __exit__(self, *details):
        self.process.kill()
        self.process.wait()

    def find(self, title=None):
        """Tk does not say which process a window belongs to, so its window is found by the title."""
        wanted = ("--name", f"^{title}$") if title else ("--pid", self.process.pid)

        def search():
            assert self.process.poll() is None, self._log.read_text()
            return self.do("search", "--onlyvisible", *wanted)

        self.id = int(eventually(search, "the window").split()[0])
        self.do("windowmove", self.id, 0, 0, "windowfocus", self.id)

    def do(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self._environment, capture_output=True, text=True, timeout=60).stdout

    def screenshot(self, width, height):
        return np.array(ImageGrab.grab((0, 0, width, height), xdisplay=self.display))[..., :3]

    def shows(self, expected, what):
        eventually(lambda: np.array_equal(self.screenshot(*expected.shape[1::-1]), expected[..., :3]), what)

    def prints(self, *lines):
        """These lines come next, in this order, perhaps among others."""
        for line in lines:

            def found(line=line):
                alive, rest = self.process.poll() is None, self._log.read_text().splitlines()[self._read :]
                assert alive or line in rest, f"no {line!r} in {rest}"
                return line in rest and rest.index(line) + 1

            self._read += eventually(found, repr(line))

    def ask_to_close(self):
        """What a window manager sends when the close button is pressed."""
        xlib = ctypes.CDLL("libX11.so.6")
        xlib.XOpenDisplay.restype = ctypes.c_void_p
        connection = ctypes.c_void_p(xlib.XOpenDisplay(self.display.encode()))
        kind, request = (xlib.XInternAtom(connection, name, 0) for name in (b"WM_PROTOCOLS", b"WM_DELETE_WINDOW"))
        client_message = (ctypes.c_long * 24)(33, 0, 0, 0, self.id, kind, 32, request)
        xlib.XSendEvent(connection, ctypes.c_long(self.id), 0, ctypes.c_long(0), client_message)
        xlib.XCloseDisplay(connection)

    def status(self):
        return self.process.wait(60)

    @property
    def output(self):
        return self._log.read_text()
