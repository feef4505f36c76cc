"""Things that never reach the screen: out of view, or culled."""

from collections.abc import Iterator

import numpy as np

from ...opengl.recording.stream import NORMAL
from ...state.values import IDENTITY
from . import replay
from .drawn import Array, Drawn, unit
from .frame import Frame, Memory, Pass, by_place
from .hint import Hint, counted, number, span

# With any of these, an empty view needs no further explanation.
CAUSES = {"matrix-mode", "bad-camera", "drifting-matrix", "depth-range", "uniform-unset", "attribute-unset"}
_SIDES = {0: "left of", 1: "below", 3: "right of", 4: "above"}


def outside_view(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """All that is drawn in perspective is out of view, or else all that is drawn, and always has been."""
    draws, seen = [each for each in frame.draws if not each.is_pixels], memory.seen["in view"]
    if not all(each.is_measured for each in draws):
        return
    adds_to_picture = bool(seen) and not frame.clears
    seen.update(each.place for each in draws if each.in_view.any())
    suspects = [each for each in draws if each.in_perspective] or draws
    if suspects and not (adds_to_picture or memory.names & CAUSES or seen & by_place(suspects).keys()):
        yield Hint("outside-view", suspects[0].place, _where(suspects))


def near_and_far(matrix: Array) -> tuple[float, float]:
    """Of a perspective matrix that may have a camera in it, where clip z is `slope * w + offset`."""
    slope = matrix[2, :3] @ matrix[3, :3] / (matrix[3, :3] @ matrix[3, :3])
    offset = matrix[2, 3] - slope * matrix[3, 3]
    return float(-offset / (slope + 1)), float(offset / (1 - slope))


def _where(draws: list[Drawn]) -> str:
    first = draws[0]
    clip, eye = (np.concatenate([getattr(each, name) for each in draws]) for name in ("clip", "eye"))
    fails = np.asarray(np.concatenate([each.outside for each in draws]).all(axis=0))
    subject = "the one vertex is" if len(clip) == 1 else f"all {len(clip):,} vertices are"
    if min(first.state.viewport[2:]) <= 0:
        return "the viewport is {2}x{3} pixels. Give glViewport the window's size.".format(*first.state.viewport)
    if not np.isfinite(clip).all(axis=1).any():
        return f"{subject} at NaN or infinity. Look for a division by 0 in the positions or the matrices."
    if first.in_perspective:
        return f"{subject} {_in_perspective(first, clip, fails)}"
    if first.state.projection == IDENTITY:
        axis = int(fails.argmax()) % 3
        found = f"eye {'xyz'[axis]} is {span(eye[:, axis].min(), eye[:, axis].max())}; "
        return (
            f"{subject} outside the view ({found * bool(fails.any())}with no projection set, it runs from -1 to 1 on "
            "each axis). Set one with gluPerspective or glOrtho, after glMatrixMode(GL_PROJECTION)."
        )
    if not fails.any():
        return f"{subject} outside the view, on several sides. Widen the volume that glOrtho or gluOrtho2D sets."
    plane = int(fails.argmax())
    axis, projection = plane % 3, np.reshape(first.state.projection, (4, 4)).T
    side = _SIDES.get(plane, "in front of" if plane == 2 else "beyond")
    if np.count_nonzero(projection[axis, :3]) == 1 and projection[axis, axis]:
        space, values, ends = "eye", eye, (np.array([-1, 1]) - projection[axis, 3]) / projection[axis, axis]
    else:  # the camera is in the projection matrix
        space, values, ends = "clip", clip, np.array([-1, 1])
    return (
        f"{subject} {side} the view ({space} {'xyz'[axis]} is {span(values[:, axis].min(), values[:, axis].max())}; "
        f"the view runs from {number(ends[0])} to {number(ends[1])}). Move the object, or widen the projection."
    )


def _in_perspective(first: Drawn, clip: Array, fails: Array) -> str:
    (near, far), z = near_and_far(first.matrix), -clip[:, 3]
    depths = f"(eye z is {span(z.min(), z.max())}; the view runs from {number(-near)} to {number(-far)})"
    if (z >= 0).all():
        return (
            f"{'behind' if z.any() else 'level with'} the eye {depths}. Move the object to negative z, or the camera "
            "back."
        )
    if fails[2]:
        return f"nearer than the near plane {depths}. Move the camera back, or make the near distance smaller."
    if fails[5]:
        return f"beyond the far plane {depths}. Make the far distance larger, or move the object closer."
    for plane, side in _SIDES.items():
        if fails[plane]:
            ratios = clip[z < 0, plane % 3] / clip[z < 0, 3]
            found = f"{'xy'[plane % 3]}/w is {span(ratios.min(), ratios.max())}; the view runs from -1 to 1"
            return f"{side} the view ({found}). Aim the camera at the object, or move it back."
    return f"outside the view, on several sides {depths}. The camera may be inside the object: move it back."


def all_culled(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """Culling is meant to remove the far side of a solid, so that is no mistake, however it is split into draws."""
    shown = memory.seen["not culled"]
    triangles = [each for each in frame.draws if each.is_triangles and each.is_measured]
    if all(each.state.polygons.cull == "none" for each in triangles):
        return
    shown.update(each.place for each in triangles if each.shows)
    for where in frame.plain_passes():
        own = [each for each in where.draws if each.is_triangles and each.is_measured]
        suspects = [each for each in own if each.place not in shown and each.areas.sum() >= 1]
        neighbours = set().union(*(_points(each) for each in own if each.shows)) if suspects else set()
        for place, draws in by_place(_apart_from(neighbours, suspects)).items():
            if any(_has_normals(each) and _facing(each, each.culled) < 0.5 for each in draws) and neighbours:
                continue
            if pixels := replay.cured(where, draws, lambda each: replay.unculled(each.draw)):
                count = sum(int((each.areas > 0).sum()) for each in draws)
                yield Hint("all-culled", place, culling_text(draws[0], counted(count, "triangle"), pixels))
        yield from _inside_out(where, own)


def _apart_from(points: set[bytes], suspects: list[Drawn]) -> list[Drawn]:
    """Those that are not joined to the points, even through one another."""
    own = {each: _points(each) for each in suspects}
    while joined := [each for each in own if not own[each].isdisjoint(points)]:
        points = points.union(*map(own.pop, joined))
    return list(own)


def culling_text(drawn: Drawn, triangles: str, pixels: int) -> str:
    polygons = drawn.state.polygons
    found = f"every triangle in view is culled ({triangles}, {counted(pixels, 'pixel')})"
    if polygons.cull == "both":
        return f"{found}, because glCullFace names both sides. Use glCullFace(GL_BACK)."
    way = "clockwise" if polygons.culled_sign < 0 else "counter-clockwise"
    other = "GL_CW" if polygons.front_is_ccw else "GL_CCW"
    return (
        f"{found}: they wind {way} on the screen, which makes them {polygons.cull} faces. "
        f"Reverse the order of the vertices, call glFrontFace({other}), or disable GL_CULL_FACE."
    )


def _points(drawn: Drawn) -> set[bytes]:
    """The vertices in eye space, to about three figures."""
    rounded = np.ascontiguousarray(np.round(drawn.eye[:, :3], 4).astype(np.float16) + np.float16(0))
    return set(rounded.view("V6").ravel().tolist())


def _has_normals(drawn: Drawn) -> bool:
    return drawn.has("normal") or NORMAL in drawn.given


def _facing(drawn: Drawn, chosen: Array) -> float:
    """The share of the chosen triangles' area whose normals point to the eye."""
    to_eye = -unit(drawn.eye[:, :3]) if drawn.in_perspective else np.array([0.0, 0.0, 1.0])
    facing = (drawn.eye_normals * to_eye).sum(axis=1)[drawn.corners].mean(axis=1) > 0
    return float(drawn.areas[chosen & facing].sum() / max(drawn.areas[chosen].sum(), 1e-9))


def _inside_out(where: Pass, draws: list[Drawn]) -> Iterator[Hint]:
    """A lit solid whose near side is culled. Programs that cull front faces, or turn to GL_CW for a hull, mean it."""
    if any(each.state.polygons.cull == "front" for each in draws):
        return
    turns = any(each.state.polygons.cull == "back" and each.state.polygons.front_is_ccw for each in draws)
    for each in (each for each in draws if each.state.polygons.front_is_ccw or not turns):
        if not (each.state.polygons.cull == "back" and each.shows_lighting and _has_normals(each)):
            continue
        is_sound = _facing(each, each.culled) < 0.85 or _facing(each, ~each.culled) > 0.3
        if is_sound or not each.is_opaque or each.state.lighting.sides != "one":  # type: ignore[union-attr]
            continue
        centres = each.eye[each.corners, :3].mean(axis=1)
        if np.linalg.norm(centres[each.culled], axis=1).mean() > np.linalg.norm(centres[~each.culled], axis=1).mean():
            continue  # it is the normals that point inward
        if pixels := replay.cured(where, [each], lambda drawn: replay.unculled(drawn.draw)):
            other = "GL_CW" if each.state.polygons.front_is_ccw else "GL_CCW"
            yield Hint(
                "inside-out",
                each.place,
                f"the faces that look at the eye are culled, and {counted(pixels, 'pixel')} show the far side from "
                f"within. Reverse the order of the vertices, or call glFrontFace({other}) for this object.",
            )
