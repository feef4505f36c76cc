"""glBlitFramebuffer (OpenGL 3.3, section 4.3.2)."""

from typing import TYPE_CHECKING, Any

from ...state.texture import Drawable, scalar_of
from ..base.enums import GL
from ..base.errors import bad_operation, bad_value, one_of
from ..context.attached import DRAWN, READ
from ..context.context import Context
from ..context.registry import command
from ..fragments.operations import scissor_of
from ..pixels.storage import whole

if TYPE_CHECKING:
    from ...gpu.framebuffers import Aspect

_ASPECTS: "dict[int, Aspect]" = {
    GL.COLOR_BUFFER_BIT: "color", GL.DEPTH_BUFFER_BIT: "depth", GL.STENCIL_BUFFER_BIT: "stencil",
}  # fmt: skip


def _drawables(context: Context, binding: Any, aspect: str) -> list[Drawable]:
    """A buffer that either side lacks is passed over."""
    attached = context.values[binding]
    if aspect != "color":
        if not getattr(context.buffers_of(binding), aspect):
            return []
        return [attached.depths if attached else context.window_drawable("depth")]
    if attached:
        return (
            [drawable for _, drawable in attached.colors] if binding is DRAWN else list(filter(None, [attached.read]))
        )
    choice = GL.DRAW_BUFFER if binding is DRAWN else GL.READ_BUFFER
    return (
        [] if context.values[choice] == GL.NONE else list(map(context.window_drawable, context.color_buffers(choice)))
    )


def _check_formats(source: Drawable, destination: Drawable, linear: bool) -> None:
    if scalar_of(source.format) != scalar_of(destination.format):
        raise bad_operation("integer buffers can be copied only to others of the same signedness")
    if linear and scalar_of(source.format) != "float":
        raise bad_operation("integer buffers cannot be filtered")
    if source.depth_bits != destination.depth_bits:
        raise bad_operation(f"the depth buffers have {source.depth_bits} and {destination.depth_bits} bits")


@command()
def glBlitFramebuffer(
    context: Context, srcX0: Any, srcY0: Any, srcX1: Any, srcY1: Any, dstX0: Any, dstY0: Any, dstX1: Any, dstY1: Any,
    mask: int, filter: int,
) -> None:  # fmt: skip
    from ...gpu.copying import Conversion, Mapping
    from ...gpu.encoding import intersection
    from ...gpu.framebuffers import blit

    source, destination = whole(srcX0, srcY0, srcX1, srcY1), whole(dstX0, dstY0, dstX1, dstY1)
    spans = [[box[2 + axis] - box[axis] for axis in (0, 1)] for box in (source, destination)]
    for binding in (READ, DRAWN):
        context.buffers_of(binding)
    linear = one_of(filter, (GL.NEAREST, GL.LINEAR)) == GL.LINEAR
    if mask & ~sum(_ASPECTS):
        raise bad_value(f"{mask:#x} has bits that name no buffer")
    if linear and mask & ~GL.COLOR_BUFFER_BIT:
        raise bad_operation("depth and stencil values need GL_NEAREST")
    has_samples = any(each.samples > 1 if each else context.asked_for_samples for each in _both(context))
    if has_samples and list(map(abs, spans[0])) != list(map(abs, spans[1])):
        raise bad_operation("with a multisample framebuffer, the two rectangles must have one size")
    context.flush()
    copies = [
        (each, other, aspect)
        for bit, aspect in _ASPECTS.items()
        if mask & bit
        for each in _drawables(context, READ, aspect)
        for other in _drawables(context, DRAWN, aspect)
    ]
    for each, other, _ in copies:
        _check_formats(each, other, linear)
    if 0 in spans[0] + spans[1] or context.interceptor is not None:
        return
    x_scale, y_scale = spans[0][0] / spans[1][0], spans[0][1] / spans[1][1]
    box = min(destination[::2]), min(destination[1::2]), abs(spans[1][0]), abs(spans[1][1])
    area = intersection([box, scissor_of(context), (0, 0, *context.size_of(DRAWN))])
    offset = source[0] - x_scale * destination[0], source[1] - y_scale * destination[1]
    mapping, srgb = (
        Mapping(area, context.size_of(READ), (x_scale, y_scale), offset),
        context.values[GL.FRAMEBUFFER_SRGB],
    )
    for each, other, aspect in copies:
        is_scaled = linear and (abs(x_scale), abs(y_scale)) != (1, 1)
        decodes, encodes = (srgb and end.format.endswith("srgb") for end in (each, other))
        blit(each, other, mapping, aspect, Conversion(is_scaled, decodes, encodes))
    context.emit(list)  # no commands, but the host learns that something was drawn


def _both(context: Context) -> list[Any]:
    return [context.values[READ], context.values[DRAWN]]
