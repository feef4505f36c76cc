"""glReadPixels (OpenGL 1.5, section 4.3.2)."""

from typing import Any

from numpy.typing import NDArray

from ...state.texture import Drawable
from ..base.arguments import SUFFIX_TYPES
from ..base.enums import GL
from ..base.errors import bad_operation
from ..context.attached import READ
from ..context.context import Context
from ..context.registry import command
from .formats import Kind, Pixels, encode, encoding_of, joined
from .storage import check_size, result_of, whole
from .transfer import transferred


def require_buffer(context: Context, binding: Any, kind: Kind) -> None:
    buffers = context.buffers_of(binding)
    for name in ("depth", "stencil"):
        if name in kind and not getattr(buffers, name):
            raise bad_operation(f"the {'framebuffer' if context.values[binding] else 'window'} has no {name} buffer")


def _checked_source(context: Context, kind: Kind) -> Drawable | None:
    """None for the window."""
    require_buffer(context, READ, kind)
    attached = context.values[READ]
    if kind == "index":
        raise bad_operation("the framebuffer holds RGBA colours, not colour indices")
    if attached is not None and attached.samples > 1:
        raise bad_operation("a multisample framebuffer cannot be read; resolve it with glBlitFramebuffer first")
    if kind not in ("color", "integer"):
        return attached and attached.depths
    if (attached.read if attached else context.values[GL.READ_BUFFER] or None) is None:
        raise bad_operation("the read buffer is GL_NONE, or has nothing attached")
    if (kind == "integer") != (attached is not None and attached.read.format.endswith("int")):
        raise bad_operation("integer buffers, and only they, are read in the formats that end in _INTEGER")
    return attached and attached.read


def source_of(context: Context, kind: Kind) -> Drawable:
    """What pixels of this kind are read from."""
    name = context.color_buffers(GL.READ_BUFFER)[0] if kind == "color" else "depth"
    return _checked_source(context, kind) or context.window_drawable(name)


def read_frame(context: Context, kind: Kind, x: int, y: int, width: int, height: int) -> NDArray[Any]:
    """One layer of values from the read buffer, after pixel transfer."""
    check_size((width, height))
    source, rectangle = _checked_source(context, kind), (x, y, width, height)
    if source is None:
        target, buffer = context.target, context.color_buffers(GL.READ_BUFFER)[0]
    else:
        from ...gpu.framebuffers import Framebuffer

        target, buffer = Framebuffer([], source) if source.format == "depth" else Framebuffer([(0, source)], None), "0"
    values: NDArray[Any]
    with target.holding():
        context.flush()
        if kind in ("color", "integer"):
            values = target.view_color(rectangle, buffer)
        elif kind == "depth-stencil":
            values = joined(target.read_depth(rectangle), target.read_stencil(rectangle))
        else:
            values = target.read_depth(rectangle) if kind == "depth" else target.read_stencil(rectangle)
    return transferred(context, Pixels(kind, values[None]))


def _clamps(context: Context) -> bool:
    attached, wish = context.values[READ], context.values[GL.CLAMP_READ_COLOR]
    return bool(wish == GL.TRUE or not (attached and attached.read and attached.read.format.endswith("float")))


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
        values = read_frame(context, encoding.kind, *rectangle)
        elements = encode(values, encoding, sum_luminance=True, clamps=encoding.kind != "color" or _clamps(context))
        return result_of(context, elements, rectangle[2:], encoding, array, outputType)


for _suffix, _type in {"": None, **SUFFIX_TYPES}.items():
    _publish(_suffix, _type)
