"""Scenes to pictures."""

import threading
import warnings
import weakref
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, RendererError, RendererWarning
from ..frame import Frame
from ..gpu.commands import CastShadows, Command, Draw
from ..limits import check_picture_size
from ..state.look import Look
from .blank import warn_if_blank
from .camera import Camera
from .checks import Number, Whole, rgba, shown
from .drawing.labels import label_draws, laid_out
from .drawing.painter import Memory, Painting, paint
from .drawing.surfaces import opaque_parts
from .drawing.terms import only_term
from .fields import inside, unknown_key
from .graph import Scene
from .measuring import Measurements

if TYPE_CHECKING:
    from ..gpu.target import Target

_Format = tuple[int, int, int, int]  # width, height, samples, depth bits


class Renderer:
    """Draws scenes at one size. Keep it for many frames: it keeps its buffers and BSP trees.

    The keywords `shading`, `lighting`, `samples`, `transparency`, `visibility` and `cull` override those of every
    scene and material. They can be given to `render` too.

    With a rendercanvas `canvas`, each frame has the canvas's size and is shown on it.
    """

    def __init__(self, width: int = 800, height: int = 600, *, canvas: Any = None, **look: Any) -> None:
        self._look = look_of(look)
        self._lock = threading.RLock()
        self._memory: Memory | None = Memory()
        self._target: Target | None = None
        self._shown: object = None  # stands for the frame that the target holds
        self._canvas = canvas
        if canvas is None:
            self.resize(width, height)
        else:  # now, not at the first frame: rendercanvas draws nothing on a canvas with no context
            from ..gpu.user_canvas import presenter_for

            self._presenter = presenter_for(canvas)
            self._follow_canvas()

    def _follow_canvas(self) -> None:
        self.resize(*(max(side, 1) for side in self._canvas.get_physical_size()))

    @property
    def size(self) -> tuple[int, int]:
        """(width, height)"""
        return self._size

    def resize(self, width: int, height: int) -> None:
        """Set the size of the frames from now on."""
        with inside("size"):
            size = tuple(map(Whole(-(1 << 62), 1 << 62), (width, height)))
        check_picture_size(*size)
        self._size = size[0], size[1]

    def render(self, scene: Scene, time: float = 0.0, *, camera: Camera | None = None, **look: Any) -> Frame:
        """The scene `time` seconds into its animation, from its own camera or from this one."""
        return self._render(scene, time, camera, look)

    def _render(
        self, scene: Scene, time: float, camera: Camera | None, look: dict[str, Any], term: str | None = None
    ) -> Frame:
        if not isinstance(scene, Scene):
            raise InputError(f"{shown(scene)} is not a Scene; load() reads one from a file")
        with inside("time"):
            time = Number()(time)
        chosen = Look._make(new or old for new, old in zip(look_of(look), self._look))
        with self._lock:
            if self._memory is None:
                raise RendererError("this renderer has been closed")
            if self._canvas is not None:
                self._follow_canvas()
            wanted = (*self._size, chosen.samples or scene.samples, scene.depth_bits)
            target, self._shown = self._target_for(wanted), object()
            painting = paint(scene, wanted[:2], time, camera or scene.camera, chosen, self._memory)
            commands = painting.commands
            if term is not None:
                commands = [only_term(command, term) for command in commands]
            plates = laid_out(painting.placement, painting.view, wanted[:2])
            target.execute([*commands, *label_draws(plates, wanted[:2])])
            if self._canvas is not None:
                self._presenter.draw(target)
            color = target.read_color(top_first=True)
            depth = _LateDepth(self, wanted, painting)
            measurements = Measurements(scene, painting, wanted[:2], chosen, target)
        if rgba(scene.background)[3] < 1:
            unpremultiply(color)
        if term is None:
            warn_if_blank(color, painting, (camera or scene.camera).eye is None, plates)
        if self._canvas is None:
            _warn_of_another_shape(painting.camera, *wanted[:2])
        return Frame(color, depth, measurements)

    def _target_for(self, wanted: _Format) -> "Target":
        from ..gpu.target import Target

        target = self._target
        if (
            target is None
            or target.is_lost
            or (target.width, target.height, target.samples, target.depth_bits) != wanted
        ):
            self._target = target = None  # frees the old buffers before the new ones are made
            self._target = target = Target(*wanted)
        return target

    def close(self) -> None:
        """Free the buffers. Frames that it made stay whole."""
        with self._lock:
            self._target = self._memory = self._shown = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __getstate__(self) -> tuple[tuple[int, int], dict[str, Any]]:
        return self._size, self._look._asdict()

    def __setstate__(self, state: tuple[tuple[int, int], dict[str, Any]]) -> None:
        Renderer.__init__(self, *state[0], **state[1])

    def __repr__(self) -> str:
        return "<Renderer {}x{}>".format(*self._size)


class _LateDepth:
    """Reads a frame's depth when it is asked for. If the target has moved on by then, the depths are drawn again.

    Commands never change, so the second drawing is the same as the first, whatever has become of the scene.
    """

    def __init__(self, renderer: Renderer, wanted: _Format, painting: Painting) -> None:
        self._renderer, self._shown, self._format = weakref.ref(renderer), renderer._shown, wanted
        self._commands = [command for command in painting.commands if _changes_depth(command)]
        self._surfaces = painting.surfaces

    def __call__(self) -> NDArray[np.float32]:
        from ..gpu.target import Target

        cut_outs = opaque_parts(self._surfaces)  # they change no colour, so the picture did without them
        if (renderer := self._renderer()) is not None:
            with renderer._lock:
                if renderer._shown is self._shown and renderer._target is not None and not renderer._target.is_lost:
                    if cut_outs:
                        renderer._target.execute(cut_outs)
                    return renderer._target.read_depth(top_first=True)
        target = Target(*self._format)
        target.execute([*self._commands, *cut_outs])
        return target.read_depth(top_first=True)


def _warn_of_another_shape(camera: Camera, width: int, height: int) -> None:
    if camera._is_calibrated() and camera.size and abs(camera.size[0] * height / camera.size[1] - width) > 1:
        warnings.warn(
            f"the camera's K is for pictures of {camera.size[0]}x{camera.size[1]}, and this one is {width}x{height}: "
            "it is not stretched, but sees more or less at the sides; frame.camera has the K that was used",
            RendererWarning,
            stacklevel=4,
        )


def _changes_depth(command: Command) -> bool:
    if isinstance(command, Draw):
        return command.state.depth.write and not command.state.gather
    return not isinstance(command, CastShadows)


def look_of(choices: dict[str, Any]) -> Look:
    for name in choices:
        if name not in Look._fields:
            raise unknown_key(name, Look._fields)
    return Look(**choices).checked()


def unpremultiply(color: NDArray[np.uint8]) -> None:
    """Blending leaves colours multiplied by their alpha, and picture files hold them plain."""
    partial = (color[..., 3] > 0) & (color[..., 3] < 255)
    pixels = color[partial].astype(np.uint16)
    alpha = pixels[:, 3:]
    color[partial, :3] = np.minimum((pixels[:, :3] * 255 + alpha // 2) // alpha, 255)
