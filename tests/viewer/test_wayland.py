"""`view` under a Wayland compositor that has no XWayland. Weston's screen is a window on the test's X display."""

import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab

from hosting import environment, eventually
from needs import need_programs


def is_listening(path):
    """The file appears before Weston takes connections on it."""
    with socket.socket(socket.AF_UNIX) as probe:
        return probe.connect_ex(str(path)) == 0


@pytest.fixture
def wayland(display):
    need_programs("weston")
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        options = ["--backend=x11-backend.so", "--use-pixman", "--shell=kiosk-shell.so", "--socket=test", "--no-config"]
        variables = environment(DISPLAY=display, XDG_RUNTIME_DIR=folder)
        size = ["--width=320", "--height=240"]
        weston = subprocess.Popen(["weston", *options, *size], env=variables)  # a failure shows its log
        try:
            eventually(lambda: is_listening(Path(folder) / "test"), "Weston's socket")
            yield environment(XDG_RUNTIME_DIR=folder, WAYLAND_DISPLAY="test", XDG_SESSION_TYPE="wayland")
        finally:
            weston.kill()
            weston.wait()


def test_the_viewer_opens_with_one_surface_at_a_time(gpu, display, wayland, tmp_path):
    if gpu["backend_type"] == "OpenGL":
        pytest.skip("wgpu's OpenGL backend cannot present on Wayland")
    (scene := tmp_path / "plain.toml").write_text("version = 1\nbackground = [0.2, 0.4, 0.6]\n")
    counting = """if True:
        import sys, wgpu, wgpu_renderer.cli
        made, make = [], wgpu.gpu.get_canvas_context
        def counted(window):
            assert not any(each._surface_id for each in made), "a second surface"
            made.append(make(window))
            return made[-1]
        wgpu.gpu.get_canvas_context = counted
        sys.exit(wgpu_renderer.cli.main())
    """
    command = [sys.executable, "-c", counting, "view", scene, "--size", "320x240"]
    viewer = subprocess.Popen(command, env=wayland, stderr=subprocess.PIPE, text=True)

    def shows_background():
        assert viewer.poll() is None, viewer.stderr.read()
        return (np.array(ImageGrab.grab(xdisplay=display))[..., :3] == (51, 102, 153)).all(axis=-1).sum() > 20_000

    try:
        eventually(shows_background, "the scene")
    finally:
        viewer.kill()
        viewer.communicate()
