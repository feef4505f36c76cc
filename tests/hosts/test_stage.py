"""Flushes that come faster than a screen can show them."""

import sys
import threading
import time

import pytest

from hosting import eventually
from wgpu_renderer.hosts import stage
from wgpu_renderer.hosts.session import session
from wgpu_renderer.opengl.chapters import Visual


class Screen(stage.Stage):
    on_screen = True

    def show(self):
        self.threads.append(threading.current_thread())


@pytest.mark.parametrize("platform", ["darwin", "linux"])
def test_a_late_frame_is_shown_and_on_macos_only_by_the_main_thread(gpu, monkeypatch, platform):
    screen = Screen((4, 4), Visual(double=False))
    screen.threads = []
    monkeypatch.setattr(stage, "FRAME_SECONDS", 0.2)
    try:
        screen.refresh()
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", platform)
            screen.refresh_soon()
        if platform == "darwin":
            time.sleep(0.3)
            session.strokes()
        eventually(lambda: len(screen.threads) == 2, "the late frame")
    finally:
        screen.close()
    assert platform != "darwin" or set(screen.threads) == {threading.main_thread()}
