"""What the commands say when something is wrong: one line each, on standard error."""

import sys
import warnings
from typing import Any

from ..errors import RendererWarning

INTERRUPTED = 130  # the exit status after Ctrl-C


def report(message: str) -> None:
    line = " ".join(message.splitlines())
    if "tqdm" in sys.modules:  # above a progress bar, not through it
        sys.modules["tqdm"].tqdm.write(line, file=sys.stderr)
    else:
        print(line, file=sys.stderr)


def one_line_warnings() -> None:
    """For our own warnings. A program that `run` runs keeps Python's form for the rest."""
    show_others = warnings.showwarning

    def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, RendererWarning):
            report(f"warning: {message}")
        else:
            show_others(message, category, *place, **more)

    warnings.showwarning = show
