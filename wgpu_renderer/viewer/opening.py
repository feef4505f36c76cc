"""`view`: opens the viewer in a window, or in a notebook's cell."""

import contextlib
import importlib.util
import signal
import sys
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..errors import DeviceError, UnsupportedError
from ..limits import check_picture_size
from ..scene.calibration import picture_size
from ..scene.fields import inside
from ..scene.files.paths import FilePath
from ..scene.graph import Scene
from ..scene.renderer import look_of
from .cards import bar_height
from .session import Session

if TYPE_CHECKING:
    from .viewer import Viewer

_POLL_SECONDS = 0.2
_PICTURE_SIZE = 800, 600


def view(scene: Scene | FilePath, size: Sequence[int] | None = None, **look: Any) -> None:
    """Show a scene, or whatever `load` takes, in the viewer. The scene itself is never changed.

    It returns when the window is closed. In a notebook it puts the viewer under the cell and returns at once.
    `size` is the window's width and height, and the keywords are those of a `Renderer`.
    """
    if size is not None:
        with inside("size"):
            size = picture_size(size)
    session = Session(scene, look_of(look), lambda message: print(message, file=sys.stderr))
    if _is_in_notebook():
        show_in_notebook(session, size)
    else:
        show_in_window(session, size)


def show_in_window(session: Session, size: Sequence[int] | None) -> None:
    """Until the window closes. Ctrl-C closes it and raises KeyboardInterrupt."""
    size = _window_size(session, size)
    if threading.current_thread() is not threading.main_thread():
        raise UnsupportedError("the viewer's window can be opened only from the main thread")
    from ..window.canvas import loop, open_canvas
    from .viewer import Viewer

    signals: list[int] = []
    handler = signal.getsignal(signal.SIGINT)
    canvas = open_canvas(size, f"{session.source.title} - wgpu-renderer", max_fps=60)
    with contextlib.closing(canvas), contextlib.closing(Viewer(session, canvas)) as viewer:
        # The loop's own handler would close the window in the middle of a frame, and end as if all were well.
        loop.call_soon(signal.signal, signal.SIGINT, lambda number, _: signals.append(number))
        loop.call_soon(_keep_polling, loop, viewer, signals)
        try:
            loop.run()
        finally:
            signal.signal(signal.SIGINT, handler or signal.SIG_DFL)
    if signals:
        raise KeyboardInterrupt


def show_in_notebook(session: Session, size: Sequence[int] | None) -> "Viewer":
    size = _window_size(session, size)
    if not all(map(importlib.util.find_spec, ("anywidget", "simplejpeg"))):
        raise DeviceError('the viewer needs an extra in a notebook: pip install "wgpu-renderer[notebook]"')
    from IPython.display import display
    from rendercanvas.anywidget import RenderCanvas, loop

    from .viewer import Viewer

    canvas = RenderCanvas(size=size, max_fps=30)
    viewer = Viewer(session, canvas, is_embedded=True)
    loop.call_soon(_keep_polling, loop, viewer, ())
    display(canvas)
    return viewer


def _keep_polling(loop: Any, viewer: "Viewer", signals: Sequence[int]) -> None:
    if signals:
        viewer.canvas.close()
    elif not viewer.canvas.get_closed():
        loop.call_later(_POLL_SECONDS, _keep_polling, loop, viewer, signals)
        viewer.poll()


def _window_size(session: Session, size: Sequence[int] | None) -> tuple[int, int]:
    width, height = size or (_PICTURE_SIZE[0], _PICTURE_SIZE[1] + bar_height(session.scene.description, 1.0))
    check_picture_size(width, height)
    return width, height


def _is_in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")
