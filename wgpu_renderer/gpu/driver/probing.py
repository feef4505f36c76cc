"""The surroundings in which drivers are loaded and asked for adapters and devices."""

import contextlib
import ctypes
import logging
import os
import sys
import tempfile
from collections.abc import Iterator

_RUNTIME = "XDG_RUNTIME_DIR"


@contextlib.contextmanager
def quiet_drivers() -> Iterator[None]:
    """Keep what is no news to the user off their terminal."""
    logger, level = logging.getLogger("wgpu"), logging.getLogger("wgpu").level
    logger.setLevel(max(level, logging.ERROR))
    try:
        with _runtime_folder():
            yield
    finally:
        logger.setLevel(level)


def prepare_instance() -> None:
    """Wine's Direct3D 12 drops indirect draws in the form that wgpu's validation gives them. Ours need none."""
    if sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version"):
        from wgpu.backends.wgpu_native.extras import set_instance_extras

        with contextlib.suppress(RuntimeError):  # the program has made wgpu's one instance already
            set_instance_extras(flags=())


@contextlib.contextmanager
def _runtime_folder() -> Iterator[None]:
    """Without a folder to write in, libwayland prints an error and some builds of Mesa 25 and 26 crash."""
    given = os.environ.get(_RUNTIME)
    with contextlib.ExitStack() as undo:
        if sys.platform == "linux" and not (given and os.path.isdir(given) and os.access(given, os.W_OK | os.X_OK)):
            with contextlib.suppress(OSError):  # nothing is writable, and most drivers do without
                os.environ[_RUNTIME] = undo.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
                undo.callback(
                    lambda: os.environ.pop(_RUNTIME) if given is None else os.environ.update({_RUNTIME: given})
                )
        yield
