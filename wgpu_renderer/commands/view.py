"""`wgpu-renderer view`."""

import argparse

from ..scene.graph import Scene
from ..scene.overrides import override
from ..state.look import Look
from ..viewer.opening import show_in_window
from ..viewer.session import Session
from .interruption import prompt_interruption
from .messages import report
from .scene_options import check_background


def view(options: argparse.Namespace, look: Look) -> int:
    def adjust(scene: Scene) -> None:
        override(scene, options.up, options.background, options.view, options.lights, options.labels)

    check_background(options)
    with prompt_interruption():
        session = Session(options.scene, look, report, adjust)  # a bad file is reported before any window opens
        if options.time is not None:
            session.pause_at(options.time)
        show_in_window(session, options.size)
    return 0
