"""What OpenGL.GL.framebufferobjects adds to the calls of framebuffer objects."""

from ..base.enums import GL, describe
from ..base.errors import GLError
from ..context.attached import DRAWN
from ..context.current import current
from ..context.registry import FUNCTIONS


def checkFramebufferStatus() -> bool:
    """True, or else raises a GLError whose `err` is the status."""
    check = FUNCTIONS["glCheckFramebufferStatus"]
    status = check(GL.FRAMEBUFFER)
    if status != GL.FRAMEBUFFER_COMPLETE:
        cause = current.context.values[DRAWN].fault
        raise GLError(
            err=status, result=status, baseOperation=check, description=describe(status).encode(), cause=cause
        )
    return True
