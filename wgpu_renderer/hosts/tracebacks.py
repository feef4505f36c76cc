"""Shows a program's exception as Python would have, without the frames of what hosts it."""

import os
from types import TracebackType

from ..errors import RendererError

_OURS = (os.path.join(os.path.dirname(os.path.dirname(__file__)), ""), "<frozen importlib")


def without_host_frames(error: BaseException) -> BaseException:
    """Our innermost frames stay if the error is not one that we raise on purpose, since they locate a fault of ours."""
    seen: set[int] = set()
    link: BaseException | None = error
    while link is not None and id(link) not in seen:
        seen.add(id(link))
        link.__traceback__ = _trimmed(link)
        link = link.__cause__ or link.__context__
    return error


def _trimmed(error: BaseException) -> TracebackType | None:
    entries, entry = [], error.__traceback__
    while entry is not None:
        entries.append(entry)
        entry = entry.tb_next
    result = None
    keep_ours = not isinstance(error, RendererError | SyntaxError | ImportError)
    for entry in reversed(entries):
        ours = entry.tb_frame.f_code.co_filename.startswith(_OURS)
        keep_ours = keep_ours and ours
        if keep_ours or not ours:
            result = TracebackType(result, entry.tb_frame, entry.tb_lasti, entry.tb_lineno)
    return result
