"""The textures of a target, and render passes on them."""

from collections.abc import Sequence
from typing import Any

from ..state.values import Color, Rectangle
from .batch import Call
from .commands import Clear
from .driver import native
from .driver.device import get_device
from .driver.native import RenderPass
from .encoding import encode
from .pipelines import COLOR_FORMAT, Output
from .streams import Streams

# The standard places of four samples, from the pixel's centre.
_SAMPLE_PLACES = ((-0.125, -0.375), (0.375, -0.125), (-0.375, 0.125), (0.125, 0.375))


class Attachment:
    def __init__(self, width: int, height: int, texture_format: str, usage: str = "COPY_SRC|COPY_DST") -> None:
        self.texture = get_device().create_texture(
            size=(width, height, 1),
            format=texture_format,
            usage=f"RENDER_ATTACHMENT|TEXTURE_BINDING|{usage}".rstrip("|"),
        )
        self.view = self.texture.create_view()


class Plane:
    """One sample of every pixel.

    Four samples are four planes, each drawn with the geometry shifted, and not a multisampled texture: the OpenGL
    backend cannot bind a multisampled depth buffer, which reading depth and exact transparency need.
    """

    def __init__(self, width: int, height: int, depth_format: str, jitter: tuple[float, float]) -> None:
        self.jitter = jitter
        self.colors: dict[str, Attachment] = {}
        self.depth = Attachment(width, height, depth_format, usage="")
        self.depth_only = self.depth.texture.create_view(aspect="depth-only", format=depth_format.partition("-")[0])


class Surface:
    """Sample planes with named colour buffers, and the command encoder that is open on them."""

    def __init__(self, width: int, height: int, samples: int, depth_bits: int) -> None:
        self.width, self.height, self.depth_bits = width, height, depth_bits
        self.bounds: Rectangle = (0, 0, width, height)
        self.depth_format = "depth16unorm" if depth_bits == 16 else "depth24plus-stencil8"
        jitters = [(-x, -y) for x, y in _SAMPLE_PLACES] if samples == 4 else [(0.0, 0.0)]
        self.planes = [Plane(width, height, self.depth_format, jitter) for jitter in jitters]
        self.streams = Streams()
        self.extras: dict[Any, Any] = {}  # what passes in other modules keep for as long as the surface lives
        self.cleared_to = Clear()  # the depth and the stencil value that every pixel has, if it is known
        self._encoder: Any = None

    @property
    def encoder(self) -> Any:
        if self._encoder is None:
            self._encoder = native.new_encoder()
        return self._encoder

    def submit(self) -> None:
        encoder, self._encoder = self._encoder, None
        if encoder is not None:
            native.submit(encoder)

    def abandon(self) -> None:
        """Forget half-recorded work, after an error or an interrupt."""
        self._encoder, self.cleared_to = None, Clear()

    def color(self, plane: Plane, buffer: str) -> Attachment:
        """A colour buffer, which is made on first use and starts as transparent black."""
        if buffer not in plane.colors:
            plane.colors[buffer] = Attachment(self.width, self.height, COLOR_FORMAT)
        return plane.colors[buffer]

    def render_pass(
        self,
        colors: Sequence[tuple[Any, Color | None]],
        plane: Plane | None = None,
        depth: float | None = None,
        stencil: int | None = None,
    ) -> RenderPass:
        """A pass on views, each with the colour to clear it to or None, and on the depth buffer of `plane`."""
        return RenderPass(self.encoder, colors, plane and plane.depth.view, depth, stencil)

    def frame_group(self, plane: Plane) -> Any:
        # Mesa's least resolvable difference is two steps of the buffer.
        return self.streams.group(plane.jitter, 2.0 / (1 << self.depth_bits))

    def draw(self, calls: Sequence[Call], buffer: str, clear: Clear) -> None:
        """One pass on each plane, after clearing whole buffers."""
        for plane in self.planes:
            colors = [(self.color(plane, buffer).view, clear.color)]
            with self.render_pass(colors, plane, clear.depth, clear.stencil) as render_pass:
                if calls:
                    encode(render_pass, calls, self.frame_group(plane), self.bounds, self.depth_format, Output())
