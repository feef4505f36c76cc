"""Shows a picture's exact bytes on a canvas."""

import contextlib
import functools
from typing import Any

import numpy as np
import wgpu
from numpy.typing import NDArray

from ..errors import DeviceError
from .driver import canvases, loss, native, quirks
from .driver.device import (
    FRAGMENT,
    bind_group,
    exclusive,
    get_adapter,
    get_device,
    group_layout,
    pipeline_layout,
    shader_module,
)
from .passes import reading
from .provisional import settle
from .target import Target

# A target, or RGBA bytes with the top row first.
Picture = Target | NDArray[np.uint8]

# Fixed-function colours are not gamma-encoded, so a format that leaves them alone is best.
_FORMATS = ("rgba8unorm", "bgra8unorm", "rgba8unorm-srgb", "bgra8unorm-srgb")


class Presenter:
    """Draws on a context of rendercanvas's or wgpu's. It is configured here, unless its owner has done that."""

    @exclusive
    def __init__(self, context: Any) -> None:
        self.context = context
        self._uploaded: Any = None
        self._device = get_device()
        loss.check()  # wgpu aborts if a swap chain is configured for a lost device
        loss.canvas_contexts.add(context)
        configuration = context.get_configuration()
        if configuration is None:
            self._configure()
        elif configuration["device"] is not get_device():
            raise DeviceError("this canvas is already drawn on by another wgpu device, or by one that was lost")

    @property
    def format(self) -> str:
        return str(self.context.get_configuration()["format"])

    def _configure(self) -> None:
        for texture_format in _FORMATS:
            with contextlib.suppress(ValueError):  # the context does not offer it
                self.context.configure(device=get_device(), format=texture_format)
                return
        self.context.configure(device=get_device(), format=None)

    @exclusive
    def draw(self, picture: Picture, buffer: str = "back") -> None:
        """Fill the canvas, opaquely. A picture of another size is stretched, with no filtering."""
        loss.check(self._device)  # wgpu aborts if a lost device's swap chain is asked for a texture
        top_first = not isinstance(picture, Target)
        source = _view_of(picture, buffer) if isinstance(picture, Target) else self._upload(picture)
        canvas = {"view": self.context.get_current_texture().create_view(), "load_op": "clear", "store_op": "store"}
        encoder = get_device().create_command_encoder()
        render_pass = encoder.begin_render_pass(color_attachments=[canvas])
        render_pass.set_pipeline(_pipeline(self.format, top_first))
        render_pass.set_bind_group(0, bind_group(group_layout(FRAGMENT, "unfiltered"), source))
        render_pass.draw(3)
        render_pass.end()
        native.submit(encoder)

    def _upload(self, pixels: NDArray[np.uint8]) -> Any:
        size = (pixels.shape[1], pixels.shape[0], 1)
        if self._uploaded is None or self._uploaded.size != size:
            usage = "TEXTURE_BINDING|COPY_DST"
            self._uploaded = get_device().create_texture(size=size, format="rgba8unorm", usage=usage)
        layout = {"bytes_per_row": 4 * size[0]}
        get_device().queue.write_texture({"texture": self._uploaded}, np.ascontiguousarray(pixels), layout, size)
        return self._uploaded.create_view()


def _view_of(target: Target, buffer: str) -> Any:
    with target.working(only_reads=True) as surface:
        settle()
        view = reading.resolved(surface, target.holder_of(buffer)).view
        surface.submit()
    return view


@functools.cache
def _pipeline(texture_format: str, top_first: bool) -> Any:
    constants = (("SRGB", texture_format.endswith("-srgb")), ("TOP_FIRST", top_first))
    module = shader_module("passes/present", constants=constants)
    return get_device().create_render_pipeline(
        layout=pipeline_layout(group_layout(FRAGMENT, "unfiltered")),
        vertex={"module": module, "entry_point": "vertex_main"},
        fragment={"module": module, "entry_point": "fragment_main", "targets": [{"format": texture_format}]},
    )


@exclusive
def can_present(window: dict[str, Any], context: Any = None) -> bool:
    """Whether the adapter can draw on a native window. Configuring a surface where it cannot aborts the process.

    If the window has a surface already, give its `context`: some drivers abort when a window gets a second.
    """
    adapter = get_adapter()
    if not quirks.may_present_on(window["platform"]):
        return False
    asked = context or wgpu.gpu.get_canvas_context(window)
    try:
        # Where the driver lists nothing, wgpu-py fills in guesses, among them one alpha mode that is not in a list.
        offered = canvases.capabilities(asked, adapter)
        return bool(offered["usages"]) and isinstance(offered["alpha_modes"], list)
    except RuntimeError:
        return False
    finally:
        if context is None:
            canvases.release(asked)


class WindowSurface:
    """The swap chain of a native window that `can_present` has accepted."""

    @exclusive
    def __init__(self, window: dict[str, Any]) -> None:
        self._context = wgpu.gpu.get_canvas_context(window)
        self._presenter: Presenter | None = None

    @exclusive
    def show(self, picture: Picture, buffer: str, size: tuple[int, int]) -> None:
        self._context.set_physical_size(*size)
        self._presenter = self._presenter or Presenter(self._context)
        with contextlib.suppress(wgpu.DrawCancelled):  # the window is covered, or is being resized
            self._presenter.draw(picture, buffer)
            loss.check()
            self._context.present()

    @exclusive
    def close(self) -> None:
        """This must come before the window's own end."""
        if self._presenter is not None:
            self._context.unconfigure()
        canvases.release(self._context)
