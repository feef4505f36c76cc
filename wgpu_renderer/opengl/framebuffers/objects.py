"""Framebuffer objects: their names, bindings and attachments (OpenGL 3.3, sections 4.4.1 and 4.4.2)."""

from typing import Any

from ...errors import UnsupportedError
from ...limits import MAX_ARRAY_LAYERS, MAX_COLOR_ATTACHMENTS, MAX_VOLUME_SIDE
from ..base.arguments import names_in, new_names
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation, bad_value, look_up
from ..base.variables import computed, declare
from ..context.attached import DRAWN, READ
from ..context.context import Context
from ..context.registry import command
from ..textures.objects import AFTER_DELETION, AFTER_NEW_IMAGE, ARRAYS, Texture, Textures
from ..textures.targets import target_of
from .completeness import COLOR_POINTS, Attachment, Framebuffer, Renderbuffer

# The bindings that each target names. Other calls than glBindFramebuffer take the first.
_TARGETS = {GL.DRAW_FRAMEBUFFER: (DRAWN,), GL.READ_FRAMEBUFFER: (READ,), GL.FRAMEBUFFER: (DRAWN, READ)}
_POINTS: dict[int, tuple[int, ...]] = {
    point: (point,) for point in (*COLOR_POINTS, GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT)
}
_POINTS[GL.DEPTH_STENCIL_ATTACHMENT] = GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT
ALL_COLOR_POINTS = range(GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT0 + 32)  # that have a name


class Framebuffers:
    def __init__(self) -> None:
        self.by_name: dict[int, Framebuffer | None] = {}


for _binding in (DRAWN, READ):
    declare((_binding, "object"), None)
computed(GL.DRAW_FRAMEBUFFER_BINDING, lambda context: getattr(bound(context, DRAWN), "name", 0))
computed(GL.READ_FRAMEBUFFER_BINDING, lambda context: getattr(bound(context, READ), "name", 0))
computed(GL.MAX_COLOR_ATTACHMENTS, MAX_COLOR_ATTACHMENTS)


def bound(context: Context, binding: Any) -> Framebuffer | None:
    """`binding` is DRAWN or READ. None is the window."""
    framebuffer: Framebuffer | None = context.values[binding, "object"]
    return framebuffer


def named_by(context: Context, target: int) -> Framebuffer | None:
    return bound(context, look_up(target, _TARGETS)[0])


def examine_bound(context: Context, _: Any = None) -> None:
    """For after any change that may bear on a bound framebuffer."""
    for binding in (DRAWN, READ):
        framebuffer = bound(context, binding)
        attached = framebuffer and framebuffer.examine(context)
        if attached is not context.values[binding]:
            if binding is DRAWN:
                context.flush()
            context.set(binding, attached)


def detach(context: Context, owner: Texture | Renderbuffer) -> None:
    """A deleted object leaves the framebuffers that are bound, and lives on in the others."""
    for framebuffer in filter(None, (bound(context, DRAWN), bound(context, READ))):
        framebuffer.attachments = {at: each for at, each in framebuffer.attachments.items() if each.owner is not owner}
    examine_bound(context)


AFTER_NEW_IMAGE.append(examine_bound)
AFTER_DELETION.append(detach)


@command(listed=False)
def glGenFramebuffers(context: Context, n: int, framebuffers: Any = None) -> Any:
    return new_names(context.shared(Framebuffers).by_name, n, framebuffers)


@command(listed=False)
def glIsFramebuffer(context: Context, framebuffer: int) -> int:
    return int(context.shared(Framebuffers).by_name.get(framebuffer) is not None)


@command(listed=False)
def glBindFramebuffer(context: Context, target: int, framebuffer: int) -> None:
    bindings, by_name = look_up(target, _TARGETS), context.shared(Framebuffers).by_name
    if framebuffer and by_name.get(framebuffer) is None:
        by_name[framebuffer] = Framebuffer(framebuffer)
    for binding in bindings:
        context.set((binding, "object"), by_name.get(framebuffer))
    examine_bound(context)


@command(listed=False)
def glDeleteFramebuffers(context: Context, n: Any, framebuffers: Any = None) -> None:
    """Takes the names alone, or (n, names) as in C."""
    for name in names_in(n, framebuffers):
        framebuffer = context.shared(Framebuffers).by_name.pop(name, None)
        for binding in (DRAWN, READ):
            if bound(context, binding) is framebuffer:
                context.set((binding, "object"), None)
    examine_bound(context)


@command(listed=False)
def glCheckFramebufferStatus(context: Context, target: int) -> int:
    framebuffer = named_by(context, target)
    examine_bound(context)
    return framebuffer.status if framebuffer else GL.FRAMEBUFFER_COMPLETE


def points_of(attachment: int) -> tuple[int, ...]:
    if attachment in ALL_COLOR_POINTS and attachment not in _POINTS:
        raise bad_operation(f"{describe(attachment)} is past the limit of {MAX_COLOR_ATTACHMENTS} colour attachments")
    return look_up(attachment, _POINTS)


def attach(context: Context, target: int, point: int, attachment: Attachment | None) -> None:
    framebuffer = named_by(context, target)
    if framebuffer is None:
        raise bad_operation("no framebuffer object is bound, and nothing can be attached to the window's")
    for each in points_of(point):
        if attachment is None:
            framebuffer.attachments.pop(each, None)
        else:
            framebuffer.attachments[each] = attachment
    if attachment is not None and attachment.texture:
        attachment.texture.is_attached = True
    examine_bound(context)


def _texture(context: Context, name: int) -> Texture:
    texture = context.shared(Textures).by_name.get(name)
    if texture is None:
        raise bad_operation(f"{name} is not a texture; a new name becomes one when it is first bound")
    return texture


def _image(context: Context, name: int, textarget: int, rank: int, number: int, layer: int = 0) -> Attachment | None:
    if not name:
        return None
    texture, found = _texture(context, name), target_of(textarget, 0)
    if found.binding != texture.target or (found.rank or 2) != rank or found.binding in ARRAYS:
        raise bad_operation(f"this call cannot attach {describe(textarget)} of a {describe(texture.target)} texture")
    return _layer(texture, number, layer, found.face)


def _layer(texture: Texture, number: int, layer: int, face: int = 0) -> Attachment:
    target_of(GL.TEXTURE_CUBE_MAP_POSITIVE_X if len(texture.faces) > 1 else texture.target, number)
    most = MAX_ARRAY_LAYERS if texture.target in ARRAYS else MAX_VOLUME_SIDE
    if not 0 <= layer < most or not 0 <= face < 6:
        raise bad_value(f"{describe(texture.target)} cannot have a layer {layer or face}")
    return Attachment(texture, number, face, layer)


@command(listed=False)
def glFramebufferTexture1D(
    context: Context, target: int, attachment: int, textarget: int, texture: int, level: int
) -> None:
    attach(context, target, attachment, _image(context, texture, textarget, 1, level))


@command(listed=False)
def glFramebufferTexture2D(
    context: Context, target: int, attachment: int, textarget: int, texture: int, level: int
) -> None:
    attach(context, target, attachment, _image(context, texture, textarget, 2, level))


@command(listed=False)
def glFramebufferTexture3D(
    context: Context, target: int, attachment: int, textarget: int, texture: int, level: int, zoffset: int
) -> None:
    attach(context, target, attachment, _image(context, texture, textarget, 3, level, zoffset))


@command(listed=False)
def glFramebufferTextureLayer(
    context: Context, target: int, attachment: int, texture: int, level: int, layer: int
) -> None:
    found = _texture(context, texture) if texture else None
    if found and found.target not in (GL.TEXTURE_3D, GL.TEXTURE_CUBE_MAP, *ARRAYS):
        raise bad_operation(f"a {describe(found.target)} texture has no layers")
    place = (0, layer) if found and found.target == GL.TEXTURE_CUBE_MAP else (layer, 0)
    attach(context, target, attachment, _layer(found, level, *place) if found else None)


@command(listed=False)
def glFramebufferTexture(context: Context, target: int, attachment: int, texture: int, level: int) -> None:
    if target not in _TARGETS:
        raise bad_enum(target, "a framebuffer target")
    found = _texture(context, texture) if texture else None
    if found and found.target in (GL.TEXTURE_3D, GL.TEXTURE_CUBE_MAP, *ARRAYS):
        raise UnsupportedError(
            "glFramebufferTexture: drawing on all layers at once needs a geometry shader, and those are not supported; "
            "attach one face or layer at a time"
        )
    attach(context, target, attachment, _layer(found, level, 0) if found else None)
