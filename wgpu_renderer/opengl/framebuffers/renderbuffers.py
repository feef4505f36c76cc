"""Renderbuffer objects (OpenGL 3.3, section 4.4.2)."""

from typing import Any

import numpy as np

from ...limits import MAX_PICTURE_SIDE
from ..base.arguments import answer, names_in, new_names
from ..base.enums import GL
from ..base.errors import bad_enum, bad_operation, bad_value, look_up, one_of
from ..base.variables import computed, declare
from ..context.context import Context
from ..context.registry import command
from ..pixels.storage import spelled, whole
from ..textures.formats import FORMATS, S3TC, bits_of
from ..textures.objects import Level
from ..textures.storage import samples_for
from .completeness import Attachment, Renderbuffer
from .objects import attach, detach, examine_bound

SIZED_CHANNELS = ("RED", "GREEN", "BLUE", "ALPHA", "DEPTH", "STENCIL")
_BOUND = GL.RENDERBUFFER, "object"


class Renderbuffers:
    def __init__(self) -> None:
        self.by_name: dict[int, Renderbuffer | None] = {}


declare(_BOUND, None)
computed(GL.RENDERBUFFER_BINDING, lambda context: getattr(context.values[_BOUND], "name", 0))
computed(GL.MAX_RENDERBUFFER_SIZE, MAX_PICTURE_SIDE)


def _bound(context: Context, target: int) -> Renderbuffer:
    one_of(target, (GL.RENDERBUFFER,))
    renderbuffer: Renderbuffer | None = context.values[_BOUND]
    if renderbuffer is None:
        raise bad_operation("no renderbuffer is bound")
    return renderbuffer


@command(listed=False)
def glGenRenderbuffers(context: Context, n: int, renderbuffers: Any = None) -> Any:
    return new_names(context.shared(Renderbuffers).by_name, n, renderbuffers)


@command(listed=False)
def glIsRenderbuffer(context: Context, renderbuffer: int) -> int:
    return int(context.shared(Renderbuffers).by_name.get(renderbuffer) is not None)


@command(listed=False)
def glBindRenderbuffer(context: Context, target: int, renderbuffer: int) -> None:
    one_of(target, (GL.RENDERBUFFER,))
    by_name = context.shared(Renderbuffers).by_name
    if renderbuffer and by_name.get(renderbuffer) is None:
        by_name[renderbuffer] = Renderbuffer(renderbuffer)
    context.set(_BOUND, by_name.get(renderbuffer))


@command(listed=False)
def glDeleteRenderbuffers(context: Context, n: Any, renderbuffers: Any = None) -> None:
    """Takes the names alone, or (n, names) as in C."""
    for name in names_in(n, renderbuffers):
        if renderbuffer := context.shared(Renderbuffers).by_name.pop(name, None):
            if context.values[_BOUND] is renderbuffer:
                context.set(_BOUND, None)
            detach(context, renderbuffer)


@command(listed=False)
def glRenderbufferStorage(context: Context, target: int, internalformat: int, width: Any, height: Any) -> None:
    glRenderbufferStorageMultisample(context, target, 0, internalformat, width, height)


@command(listed=False)
def glRenderbufferStorageMultisample(
    context: Context, target: int, samples: int, internalformat: int, width: Any, height: Any
) -> None:
    renderbuffer, size = _bound(context, target), whole(width, height)
    if internalformat not in FORMATS or internalformat in (1, 2, 3, 4, GL.RGB9_E5, *S3TC):
        raise bad_enum(internalformat, "a format for a renderbuffer")
    if not 0 <= min(size) <= max(size) <= MAX_PICTURE_SIDE:
        raise bad_value(f"a renderbuffer of {spelled(size)}: each side must be from 0 to {MAX_PICTURE_SIDE}")
    count, old = samples_for(samples, internalformat), renderbuffer.level
    if old is None or (old.size, old.format, old.samples) != ((*size, 1), internalformat, count):
        texels = np.broadcast_to(np.uint8(0), (1, *size[::-1], 4))  # only their shape is used
        renderbuffer.level = Level(texels, internalformat, is_blank=True, samples=count)
        examine_bound(context)


@command(listed=False)
def glFramebufferRenderbuffer(
    context: Context, target: int, attachment: int, renderbuffertarget: int, renderbuffer: int
) -> None:
    one_of(renderbuffertarget, (GL.RENDERBUFFER,))
    found = context.shared(Renderbuffers).by_name.get(renderbuffer)
    if renderbuffer and found is None:
        raise bad_operation(f"{renderbuffer} is not a renderbuffer; a new name becomes one when it is first bound")
    attach(context, target, attachment, Attachment(found) if found else None)


@command(listed=False)
def glGetRenderbufferParameteriv(context: Context, target: int, pname: int, params: Any = None) -> Any:
    level = _bound(context, target).level
    format = level.format if level else None
    values = {
        GL.RENDERBUFFER_WIDTH: level.size[0] if level else 0,
        GL.RENDERBUFFER_HEIGHT: level.size[1] if level else 0,
        GL.RENDERBUFFER_INTERNAL_FORMAT: format or GL.RGBA,
        GL.RENDERBUFFER_SAMPLES: level.samples if level and level.samples > 1 else 0,
        **{getattr(GL, f"RENDERBUFFER_{name}_SIZE"): bits_of(format, name) for name in SIZED_CHANNELS},
    }
    return answer(look_up(pname, values), np.int32, params)
