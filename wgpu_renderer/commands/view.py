"""`wgpu-renderer view`."""

import argparse
import contextlib
import signal
from typing import TYPE_CHECKING, Any

from ..limits import check_picture_size
from ..state.look import Look
from ..viewer.session import Session
from .interruption import prompt_interruption
from .messages import INTERRUPTED, report

if TYPE_CHECKING:
    from ..viewer.viewer import Viewer

_POLL_SECONDS = 0.2


def view(options: argparse.Namespace, look: Look) -> int:
    check_picture_size(*options.size)
    with prompt_interruption():
        session = Session(options.scene, look, report)  # a bad file is reported before any window opens

        from ..viewer.viewer import Viewer
        from ..window.canvas import loop, open_canvas

        canvas = open_canvas(options.size, f"{session.source.path.name} - wgpu-renderer", max_fps=60)
        with contextlib.closing(canvas), contextlib.closing(Viewer(session, canvas)) as viewer:
            return _run(loop, viewer)


def _run(loop: Any, viewer: "Viewer") -> int:
    """Until the window closes."""
    signals: list[int] = []

    def tick() -> None:
        loop.call_later(_POLL_SECONDS, tick)
        if signals:
            viewer.canvas.close()
        else:
            viewer.poll()

    # The loop's own handler would close the window in the middle of a frame, and end as if all were well.
    loop.call_soon(signal.signal, signal.SIGINT, lambda number, _: signals.append(number))
    loop.call_soon(tick)
    loop.run()
    return INTERRUPTED if signals else 0
