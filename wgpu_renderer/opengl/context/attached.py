"""What the bound framebuffer objects amount to. The chapter `framebuffers` keeps it up to date for those below it."""

import dataclasses
import functools

from ...state.texture import Drawable
from ..base.enums import GL
from ..base.errors import Fault
from ..base.variables import declare

# Keys of `Context.values`, each for an `Attached`, or for None while the window's buffers are bound.
DRAWN, READ = (GL.DRAW_FRAMEBUFFER, "attached"), (GL.READ_FRAMEBUFFER, "attached")
declare(DRAWN, None, parts="tests blending program")
declare(READ, None)


@dataclasses.dataclass(frozen=True, eq=False)
class Attached:
    fault: str | None = None  # why the framebuffer is not complete
    size: tuple[int, int] = (0, 0)
    samples: int = 1
    colors: tuple[tuple[int, Drawable], ...] = ()  # those that are drawn on, each with its place in glDrawBuffers
    read: Drawable | None = None
    depths: Drawable | None = None  # with the stencil values
    depth: bool = False
    stencil: bool = False

    def checked(self) -> "Attached":
        if self.fault is not None:
            raise Fault(GL.INVALID_FRAMEBUFFER_OPERATION, f"the framebuffer is not complete: {self.fault}")
        return self

    @functools.cached_property
    def alpha(self) -> bool:
        return any(drawable.channels & 8 for _, drawable in self.colors)

    def is_like_a_window(self, srgb: bool) -> bool:
        """One buffer of RGB or RGBA bytes, which is all that logic operations and sorted blending can draw on."""
        formats = ("rgba8unorm",) if srgb else ("rgba8unorm", "rgba8unorm-srgb")
        return [(at, each.format in formats, each.channels | 8) for at, each in self.colors] == [(0, True, 15)]
