"""Mistakes with cameras and the matrix stacks. They count only if something is drawn while the matrix is wrong."""

import dataclasses
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...opengl.base.enums import GL
from ...opengl.chapters import Context
from ...state.values import IDENTITY
from ..tracing import Call
from .drawn import Array, Drawn
from .hint import Hint, line_of, number, numbers

PERSPECTIVES = ("gluPerspective", "glFrustum")
PROJECTIONS = (*PERSPECTIVES, "glOrtho", "gluOrtho2D")
_LOADS = ("glLoadIdentity", "glLoadMatrixf", "glLoadTransposeMatrixf")
_MOVES = ("gluLookAt", "glTranslatef", "glMultMatrixf")
_QUERIES = ("glGetFloatv", "glGetDoublev", "gluProject", "gluUnProject")
_FOLLOWED = {*PROJECTIONS, *_LOADS, *_MOVES, *_QUERIES, "glMatrixMode", "glPushMatrix", "glPopMatrix", "glClear"}
_MODES = {GL.MODELVIEW: "GL_MODELVIEW", GL.PROJECTION: "GL_PROJECTION"}
_MOST_SUSPICIONS = 64
_LEAST_PICTURE = 0.1  # of the viewport's side


@dataclasses.dataclass
class _Suspicion:
    """It holds for the draws whose calls have numbers from `start` to `end`."""

    hint: Hint
    start: int
    end: float = math.inf
    needs_depth: bool = False
    needs_no_projection: bool = False
    needs_lost_picture: bool = False


class _Camera(NamedTuple):
    """The first move that went into a matrix, and what the matrix was before."""

    call: Call
    clears: int
    before: Array


class _Contents(NamedTuple):
    """What has gone into one matrix since it was loaded."""

    projection: Call | None = None
    camera: _Camera | None = None
    has_other_moves: bool = False
    suspicions: tuple[_Suspicion, ...] = ()


class MatrixLog:
    def __init__(self) -> None:
        self._stacks = {mode: [_Contents()] for mode in _MODES}
        self._suspicions: list[_Suspicion] = []
        self._wiped: list[_Suspicion] = []  # they end when a projection is set again
        self._last_use = self._last_mode_call = self._clears = 0

    def note_use(self, call: Call) -> None:
        self._last_use = call.number

    def before(self, context: Context, call: Call) -> None:
        name, mode = call.name, context.values[GL.MATRIX_MODE]
        if name not in _FOLLOWED:
            return
        if name == "glClear":
            self._clears += 1
        elif name == "glMatrixMode":
            self._last_mode_call = call.number
        elif name in _QUERIES:
            self.note_use(call)
        elif (stack := self._stacks.get(mode)) is None:
            return
        elif name == "glPushMatrix":
            stack.append(stack[-1]._replace(suspicions=()))
        elif name == "glPopMatrix":
            self._end(stack.pop().suspicions if len(stack) > 1 else (), call)
        elif name in _LOADS:
            self._load(context, call, stack)
        elif name in PROJECTIONS:
            self._project(context, call, stack)
        else:
            self._move(context, call, stack)

    def confirmed(self, draws: list[Drawn]) -> Iterator[Hint]:
        """Takes each flush's draws."""
        for suspicion in self._suspicions:
            own = [each for each in draws if suspicion.start < each.call.number < suspicion.end and not each.is_pixels]
            if suspicion.needs_lost_picture and _show_a_picture(own):
                suspicion.end = suspicion.start
                continue
            for each in own:
                shaders = each.state.shaders
                if shaders and not (
                    shaders.reads_record and (shaders.program.vertex is None or not shaders.program.attributes)
                ):
                    continue  # its shader has matrices of its own
                if suspicion.needs_depth and not _nearer_wins(each):
                    continue
                if not (suspicion.needs_no_projection and each.state.projection != IDENTITY):
                    yield suspicion.hint
                    break
        self._suspicions = [each for each in self._suspicions if each.end == math.inf]

    def _suspect(self, name: str, call: Call, text: str, stack: list[_Contents] | None, **needs: bool) -> _Suspicion:
        """With a stack, it lasts as long as the matrix at its top."""
        suspicion = _Suspicion(Hint(name, call.place, text), call.number, math.inf, **needs)
        self._suspicions = [*self._suspicions[-_MOST_SUSPICIONS:], suspicion]
        if stack is not None:
            stack[-1] = stack[-1]._replace(suspicions=(*stack[-1].suspicions[-_MOST_SUSPICIONS:], suspicion))
        return suspicion

    def _end(self, suspicions: tuple[_Suspicion, ...] | list[_Suspicion], call: Call) -> None:
        for each in suspicions:
            each.end = min(each.end, call.number)

    def _load(self, context: Context, call: Call, stack: list[_Contents]) -> None:
        made, mode = stack[-1].projection, context.values[GL.MATRIX_MODE]
        self._end(stack[-1].suspicions, call)
        stack[-1] = _Contents(has_other_moves=call.name != "glLoadIdentity")
        if call.arguments and (mode == GL.PROJECTION or any(call.arguments[0][3:12:4])):
            self._end(self._wiped, call)  # the program has a projection of its own making
            if (any(call.arguments[0][3:15:4]) and mode != GL.PROJECTION) or call.arguments[0][15] != 1:
                return
        if made is None or self._last_use > made.number or len(stack) > 1 or _changes_nothing(made):
            return
        found = f"{call.name} wipes the projection that {made.name} set at {line_of(made.place, call.place)}"
        if mode == GL.MODELVIEW:
            text = (
                f"{found}, which went into the modelview matrix. Call glMatrixMode(GL_PROJECTION) before {made.name}, "
                "and glMatrixMode(GL_MODELVIEW) after it."
            )
            self._wiped.append(self._suspect("matrix-mode", call, text, None, needs_no_projection=True))
        elif self._last_mode_call < made.number:
            text = (
                f"{found} before anything is drawn with it, because the matrix mode is still GL_PROJECTION. Call "
                f"glMatrixMode(GL_MODELVIEW) after {made.name}."
            )
            self._wiped.append(self._suspect("matrix-mode", call, text, None))

    def _project(self, context: Context, call: Call, stack: list[_Contents]) -> None:
        self._end(self._wiped, call)
        self._wiped = []
        if call.name == "gluPerspective" and (text := _bad_perspective(*call.arguments)):
            self._suspect("bad-camera", call, text, stack)
            return
        if call.name == "gluPerspective" and (near := call.arguments[2]) <= 0:
            effect = (
                "every depth is 1 and the depth test cannot tell near from far"
                if not near
                else "the view is turned inside out"
            )
            text = f"the near distance is {number(near)}, so {effect}. Make it positive, such as 0.1."
            self._suspect("depth-range", call, text, stack, needs_depth=not near)
        elif call.name in PERSPECTIVES and 0 < (far := call.arguments[-1]) < (near := call.arguments[-2]):
            text = (
                f"near is {number(near)} and far is {number(far)}, so the depth test keeps the farthest surface. "
                "Swap the two."
            )
            self._suspect("depth-range", call, text, stack, needs_depth=True)
        under = stack[-1].projection
        if call.name in PERSPECTIVES and under is None and context.values[GL.MATRIX_MODE] == GL.MODELVIEW:
            under = self._stacks[GL.PROJECTION][-1].projection
            under = under if under and under.name in PERSPECTIVES else None
        if under and not (_changes_nothing(under) or _changes_nothing(call)):
            whose = (
                "its own earlier result" if under.place == call.place else f"that of {line_of(under.place, call.place)}"
            )
            text = (
                f"{call.name} multiplies the matrix that is there, and that already has a projection, {whose}. "
                "Call glMatrixMode(GL_PROJECTION) and glLoadIdentity() first."
            )
            is_pushed = len(stack) > 1 and stack[-2].projection is under
            self._suspect(
                "drifting-matrix", call, text, stack, needs_lost_picture=_may_be_meant(under, call, is_pushed)
            )
        if not (under and _changes_nothing(call)):
            stack[-1] = stack[-1]._replace(projection=call)

    def _move(self, context: Context, call: Call, stack: list[_Contents]) -> None:
        """Programs do animate by adding small moves to a matrix, but only after another has placed the camera."""
        if call.name == "gluLookAt" and (text := _bad_look(np.reshape(call.arguments, (3, 3)))):
            self._suspect("bad-camera", call, text, stack)
        contents = stack[-1]
        if call.name == "glMultMatrixf":
            self._end(self._wiped if context.values[GL.MATRIX_MODE] == GL.PROJECTION else (), call)
        is_first_shift = call.name == "glTranslatef" and not contents.has_other_moves
        is_pan = is_first_shift and self._is_long_pan(context, call)
        is_camera = call.name == "gluLookAt" or is_pan or (is_first_shift and call.arguments[2] <= -1)
        camera = contents.camera
        is_repeat = camera is not None and camera.call.place == call.place
        if not is_camera or (camera is not None and not is_repeat and call.name != "gluLookAt"):
            if not contents.has_other_moves:
                stack[-1] = contents._replace(has_other_moves=camera is None)
            return
        is_modelview = context.values[GL.MATRIX_MODE] == GL.MODELVIEW
        matrix = np.reshape(context.modelview if is_modelview else context.values[GL.PROJECTION_MATRIX], (4, 4))
        stack[-1] = contents._replace(camera=_Camera(call, self._clears, matrix))
        if camera is None or not is_repeat or camera.clears == self._clears:
            return
        moved = float(np.linalg.norm(matrix[3] - camera.before[3]))
        if call.name == "glTranslatef":
            # A turn about a pivot adds up on purpose, and leaves the pivot where it was.
            pivot = np.array([*call.arguments, 1.0])
            shift = np.linalg.norm(pivot @ (matrix - camera.before)) if is_pan else moved
            least = np.linalg.norm(pivot[:3] @ matrix[:3]) if is_pan else -call.arguments[2]
            if call.arguments != camera.call.arguments or shift < least / 2:
                return
        if moved > 1e-3:
            text = (
                f"{call.name} is applied again on top of the last frame's, so the scene has moved by {number(moved)} "
                "and will go on. Call glLoadIdentity() before it in each frame, or use glPushMatrix and glPopMatrix."
            )
            self._suspect("drifting-matrix", call, text, stack)

    def _is_long_pan(self, context: Context, call: Call) -> bool:
        """In a flat picture, by a fifth of the view or more: too far for one step of an animation."""
        made = self._stacks[GL.PROJECTION][-1].projection or self._stacks[GL.MODELVIEW][-1].projection
        if made is None or made.name in PERSPECTIVES:
            return False
        left, right, bottom, top = made.arguments[:4]
        return bool(5 * abs(call.arguments[0]) >= abs(right - left) or 5 * abs(call.arguments[1]) >= abs(top - bottom))


def _nearer_wins(drawn: Drawn) -> bool:
    return drawn.state.depth.compare.startswith("less") and drawn.state.depth_range[0] < drawn.state.depth_range[1]


def _may_be_meant(under: Call, call: Call, is_pushed: bool) -> bool:
    """A flat projection only scales and shifts, so programs stack them to zoom, or to draw an inset."""
    if under.name in PERSPECTIVES or call.name in PERSPECTIVES:
        return False
    left, right, bottom, top = call.arguments[:4]
    is_zoom_step = right - left == top - bottom and 1 <= right - left < 3
    return is_pushed or is_zoom_step or under.arguments != call.arguments


def _show_a_picture(draws: list[Drawn]) -> bool:
    """Whether what is in view spreads over a fair part of it. What cannot be measured is taken to."""
    if not all(each.is_measured for each in draws):
        return True
    seen = np.vstack([np.zeros((0, 2)), *(each.clip[each.corners[each.in_view].ravel(), :2] for each in draws)])
    return len(seen) > 0 and bool(np.ptp(seen.clip(-1, 1), axis=0).max() >= 2 * _LEAST_PICTURE)


def _changes_nothing(call: Call) -> bool:
    """On the screen."""
    return call.name not in PERSPECTIVES and call.arguments[:4] == (-1, 1, -1, 1) and abs(call.arguments[-1]) == 1


def _bad_perspective(fovy: float, aspect: float, near: float, far: float) -> str:
    if not (math.isfinite(fovy) and fovy % 180):
        return f"the field of view is {number(fovy)} degrees. Give one between 0 and 180, such as 45."
    if not (math.isfinite(aspect) and aspect):
        return (
            f"the aspect ratio is {number(aspect)}, so there is no projection. Pass width / height, and not width // "
            "height."
        )
    if near == far:
        return f"near and far are both {number(near)}, so there is no projection. Make far the larger."
    degrees = math.degrees(fovy)
    if 20 < degrees < 121 and abs(degrees / 5 - round(degrees / 5)) < 1e-3:
        return f"the field of view is {number(fovy)} degrees, which looks like radians. Pass {degrees:.0f}."
    return ""


def _bad_look(points: Array) -> str:
    eye, target, up = points
    if (eye == target).all():
        return f"the eye and the target are both at {numbers(eye)}, so there is no direction to look in. Move one."
    if not up.any():
        return "the up vector is (0, 0, 0), so the picture collapses. Pass one such as (0, 1, 0)."
    if np.linalg.norm(np.cross(target - eye, up)) == 0:
        other = (0, 0, -1) if abs(up[1]) >= abs(up[2]) else (0, 1, 0)
        return (
            f"the up vector {numbers(up)} lies along the view, from {numbers(eye)} to {numbers(target)}, so the "
            f"picture collapses. Pass one that points across it, such as {numbers(other)}."
        )
    return ""
