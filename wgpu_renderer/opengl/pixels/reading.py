"""glReadPixels (OpenGL 1.5, section 4.3.2)."""

from typing import Any

from numpy.typing import NDArray

from ..base.arguments import SUFFIX_TYPES
from ..base.enums import GL
from ..base.errors import bad_operation
from ..context.context import Context
from ..context.registry import command
from .formats import Kind, Pixels, encode, encoding_of
from .storage import check_size, result_of, whole
from .transfer import transferred


def require_buffer(context: Context, kind: Kind) -> None:
    if kind in ("depth", "stencil") and not getattr(context.visual, kind):
        raise bad_operation(f"the window has no {kind} buffer")


def read_frame(context: Context, kind: Kind, x: int, y: int, width: int, height: int) -> NDArray[Any]:
    """One layer of values from the read buffer, after pixel transfer."""
    check_size((width, height))
    require_buffer(context, kind)
    if kind == "index":
        raise bad_operation("the window holds RGBA colours, not colour indices")
    target, rectangle = context.target, (x, y, width, height)
    values: NDArray[Any]
    with target.holding():
        context.flush()
        if kind == "color":
            values = target.view_color(rectangle, context.color_buffers(GL.READ_BUFFER)[0])
        else:
            values = target.read_depth(rectangle) if kind == "depth" else target.read_stencil(rectangle)
    return transferred(context, Pixels(kind, values[None]))


def _publish(suffix: str, default_type: int | None) -> None:
    @command(f"glReadPixels{suffix}", listed=False)
    def read_pixels(
        context: Context,
        x: Any,
        y: Any,
        width: Any,
        height: Any,
        format: int,
        type: int = default_type,  # type: ignore[assignment]
        array: Any = None,
        outputType: Any = bytes,
    ) -> Any:
        """Returns bytes for GL_UNSIGNED_BYTE, and otherwise an array of (width, height[, components])."""
        rectangle, encoding = whole(x, y, width, height), encoding_of(format, type)
        elements = encode(read_frame(context, encoding.kind, *rectangle), encoding, sum_luminance=True)
        return result_of(context, elements, rectangle[2:], encoding, array, outputType)


for _suffix, _type in {"": None, **SUFFIX_TYPES}.items():
    _publish(_suffix, _type)
