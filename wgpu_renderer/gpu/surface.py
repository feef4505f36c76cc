"""The textures of a target, and render passes on them."""

import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..state.values import Color, Rectangle
from .attachments import Attachment, depth_format_of, plane_samples
from .batch import Call, Plan
from .blanks import Blanks
from .commands import Clear
from .coverage import pixels_touched
from .driver import native
from .driver.device import FRAGMENT, bind_group, get_device, group_layout
from .driver.native import RenderPass
from .driver.quirks import scissor_leaks_samples, shades_less_with_late_tests
from .encoding import encode
from .outputs import ColorBuffer, Sampling
from .pipelines import COLOR_FORMAT, Output
from .streams import Streams

# The standard places of four samples, from the pixel's centre.
_SAMPLE_PLACES = ((-0.125, -0.375), (0.375, -0.125), (-0.375, 0.125), (0.125, 0.375))


class Plane:
    """Attachments that one pass draws on.

    Four samples are one multisampled plane. Where shaders cannot read such attachments, or it is quicker, they are
    four planes, each drawn with the geometry shifted.
    """

    def __init__(self, size: tuple[int, int], depth_format: str, samples: int, jitter: tuple[float, float]) -> None:
        self.jitter = jitter
        self.colors: dict[str, Attachment] = {}
        self.lent_depth: Attachment | None = None  # a framebuffer object's
        self._own_depth = functools.cache(lambda: Attachment(*size, depth_format, "", samples))

    @property
    def depth(self) -> Attachment:
        return self.lent_depth or self._own_depth()

    @property
    def depth_only(self) -> Any:
        return self.depth.sampled


class Surface:
    """Sample planes with named colour buffers, and the command encoder that is open on them."""

    def __init__(
        self,
        width: int,
        height: int,
        samples: int,
        depth_bits: int,
        streams: Streams | None = None,
        apart: bool = False,
    ) -> None:
        self.width, self.height, self.samples, self.depth_bits = width, height, samples, depth_bits
        self.device = get_device()
        self.bounds: Rectangle = (0, 0, width, height)
        self.depth_format = depth_format_of(depth_bits)
        self.plane_samples = 1 if apart else plane_samples(samples)
        jitters = [(-x, -y) for x, y in _SAMPLE_PLACES] if samples > self.plane_samples else [(0.0, 0.0)]
        self.planes = [self.new_plane(jitter) for jitter in jitters]
        self.shades_samples = False  # each on its own, where that shows; OpenGL shades once a pixel
        # For a framebuffer object: the buffers that are drawn on, by name, and whether it has a depth buffer.
        self.buffers: dict[str, ColorBuffer] | None = None
        self.has_depth = True
        self.streams = streams or Streams()
        self.extras: dict[Any, Any] = {}  # what passes in other modules keep for as long as the surface lives
        self.cleared_to = Clear()  # the depth and the stencil value that every pixel has, if it is known
        self.unsmoothed_pixels = 0.0  # drawn a sample at a time since the last clear; see passes/spreading.py
        self.provisional: Any = None  # see provisional.py
        self._encoder: Any = None
        self._blanks = Blanks()

    def new_plane(self, jitter: tuple[float, float] = (0.0, 0.0)) -> Plane:
        return Plane((self.width, self.height), self.depth_format, self.plane_samples, jitter)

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
        """Forget half-recorded work, after an error or an interrupt. A guess that was submitted is still checked."""
        if self._encoder is not None:
            self.provisional = None
        self._encoder, self.cleared_to = None, Clear()
        self._blanks = Blanks()

    def color(self, plane: Plane, buffer: str) -> Attachment:
        """A colour buffer, which is made on first use and starts as transparent black."""
        if buffer not in plane.colors:
            plane.colors[buffer] = Attachment(self.width, self.height, COLOR_FORMAT, samples=self.plane_samples)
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
        return self.streams.group(plane.jitter, self._depth_step)

    @property
    def _depth_step(self) -> float:
        """Mesa's least resolvable difference is two steps of the buffer."""
        return 2.0 / (1 << self.depth_bits)

    def draw(self, calls: Sequence[Call], buffer: str, clear: Clear) -> None:
        """One pass on each plane, after clearing whole buffers."""
        clears, output = {buffer: clear.color}, Output()
        if self.buffers is not None:
            clears = {name: clear.color and kept_by(each.channels, clear.color) for name, each in self.buffers.items()}
            output = Output(buffers=tuple(self.buffers.values()))
        if clear.color is not None:
            self.unsmoothed_pixels = 0.0
        has_depth = self.has_depth or not clears  # a pass needs an attachment
        for plane in self.planes:
            colors = []
            for name, color in clears.items():
                attachment = self.color(plane, name)
                is_cleared = color is not None and self._blanks.clear(self.encoder, attachment, color)
                colors.append((attachment.view, None if is_cleared else color))
            depth, stencil = clear.depth, clear.stencil
            if has_depth and self._blanks.clear(self.encoder, plane.depth, (depth, stencil)):
                depth = stencil = None
            with self.render_pass(colors, plane if has_depth else None, depth, stencil) as render_pass:
                self.encode(render_pass, calls, plane, output, has_depth)

    def encode(
        self,
        render_pass: RenderPass,
        calls: Sequence[Call],
        plane: Plane,
        output: Output,
        has_depth: bool = True,
        area: Rectangle | None = None,
        before_each: Callable[[Call], None] | None = None,
    ) -> None:
        """Issue calls on a pass whose attachments are like the plane's."""
        depth_format = self.depth_format if has_depth else None

        def issue(alike: Iterable[Call], frame_group: Any, output: Output) -> None:
            watched = alike if before_each is None else (before_each(call) or call for call in alike)
            encode(render_pass, watched, frame_group, area or self.bounds, depth_format, output)

        if self.plane_samples == 1:
            if calls:
                issue(calls, self.frame_group(plane), output)
            return
        whole = output = output._replace(samples=4)
        if has_depth and output.layout is None and shades_less_with_late_tests():
            layout, group = _unwritten_word()
            render_pass.set_bind_group(3, group)
            whole = output._replace(layout=layout, tests_late=True)
        way_of = functools.cache(self._way_of)
        for (sampling, cuts), run in itertools.groupby(calls, lambda call: way_of(call.plan)):
            if sampling is not None:
                sampling = "sample" if output.sampling == "sample" else sampling
                issue(run, self.frame_group(plane), whole._replace(sampling=sampling, applies_scissor=cuts))
                continue
            # WebGPU cannot turn multisampling off. Each sample is drawn alone, with the pixel's centre moved onto it.
            alike = list(run)
            step = 1 + len(alike) // 8
            self.unsmoothed_pixels += step * sum(map(pixels_touched, alike[::step]))
            for sample, place in enumerate(_SAMPLE_PLACES):
                shifted = self.streams.group(place, self._depth_step, always_shifts=True)
                issue(alike, shifted, output._replace(sample_mask=1 << sample, sampling="sample", applies_scissor=cuts))

    def _way_of(self, plan: Plan) -> tuple[Sampling | None, bool]:
        """How a draw on a multisampled plane takes its varyings, and whether its shader must apply the scissor."""
        scissor, (left, bottom, _, _) = plan.state.scissor, plan.viewport
        cuts = scissor is not None and (scissor[0] > max(left, 0) or scissor[1] > max(bottom, 0))
        return self._sampling_of(plan), cuts and scissor_leaks_samples()

    def _sampling_of(self, plan: Plan) -> Sampling | None:
        """None for a draw that is not multisampled."""
        state, program = plan.state, plan.program
        if not state.multisample:
            # Pixel rectangles and points fill whole pixels anyway. A scene's overlays do too, or fade at their edges.
            is_picture = bool(state.units) and (self.shades_samples or state.units[0].role != "color")
            return "center" if is_picture or plan.corners == 1 else None
        if not self.shades_samples:
            return "center"
        # A mean of texels is right only if they are opaque.
        blends_texels = state.units and (state.blend or state.gather)
        return "sample" if blends_texels or program.discards else "centroid"


@functools.cache
def _unwritten_word() -> tuple[Any, Any]:
    """The layout and the bind group of `outputs.with_late_tests`."""
    layout = group_layout(FRAGMENT, "write")
    return layout, bind_group(layout, get_device().create_buffer(size=4, usage="STORAGE"))


def kept_by(channels: int, color: Color) -> Color:
    """What a buffer with only some channels holds of a colour."""
    return tuple(value if channels >> place & 1 else float(place == 3) for place, value in enumerate(color))
