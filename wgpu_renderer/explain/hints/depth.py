"""Mistakes with the depth buffer."""

from collections.abc import Iterator

import numpy as np

from ...geometry import records as fields
from ...geometry.buffers import Geometry
from ...gpu.commands import Clear, Draw
from ...opengl.base.enums import GL
from ...opengl.context.current import current
from ...scene.depth import depth_precision
from ...state.fragment import NO_DEPTH
from ...state.values import IDENTITY
from . import replay
from .drawn import Array, Drawn
from .frame import Cleared, Frame, Memory, Pass
from .hint import Hint, counted, line_of, number
from .shaders import perspective_uniforms
from .view import near_and_far

_COARSE = 1000  # times the near distance: from about here on, depth steps can show


def _is_tested(drawn: Drawn) -> bool:
    return drawn.state.depth.compare not in ("always", "never") and not drawn.is_pixels


def _is_usual(drawn: Drawn) -> bool:
    """It hides, and is hidden, in the usual way."""
    state = drawn.state
    is_plain = state.depth.compare in ("less", "less-equal") and state.depth.write and state.stencil is None
    return is_plain and drawn.is_filled and not state.polygons.offset_modes and drawn.is_opaque


def depth_not_cleared(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """The first frame is tried against itself, since a window is drawn again whenever it is uncovered."""
    before = memory.previous or (frame if memory.has_next_frame else None)
    if before is None or frame.copies_depth:
        return
    # A program may clear the depths at the end of a frame.
    cleared = {each.destination.depths for each in frame.clears if each.clear.depth is not None}
    for where in frame.plain_passes():
        depths = where.destination.depths
        colors = [each for each in frame.clears if each.destination == where.destination and each.clear.color]
        writers = [each for each in where.draws if _is_tested(each) and each.state.depth.write]
        if depths is None or depths in cleared or not (colors and writers):
            continue
        old = [each.draw for other in before.passes if other.destination.depths == depths for each in other.draws]
        stale = replay.picture(where, [*old, Clear(where.background), *(each.draw for each in where.draws)])
        if replay.is_noticeable(pixels := int(replay.differing(stale, replay.picture(where)).sum())):
            yield _uncleared(colors[0], pixels, before is frame)


def _uncleared(cleared: Cleared, pixels: int, is_first: bool) -> Hint:
    call, lost = cleared.call, counted(pixels, "pixel")
    hide = f"this frame's depths will hide {lost} of the next" if is_first else f"the last frame's depths hide {lost}"
    if call.name == "glClear" and call.arguments[0] & GL.DEPTH_BUFFER_BIT:
        text = f"glDepthMask(GL_FALSE) keeps glClear from the depth buffer, so {hide}. Call glDepthMask(GL_TRUE) first."
    else:
        text = (
            f"the colours are cleared and the depths are not, so {hide}. "
            "Use glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)."
        )
    return Hint("depth-not-cleared", call.place, text)


def no_depth_test(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """A program that tests depth for some of a picture leaves it off for the rest on purpose."""
    testing = {where.destination for where in frame.passes if any(_is_tested(each) for each in where.draws)}
    for where in frame.plain_passes():
        writes = any(_is_tested(each) and each.state.depth.write for each in where.draws)
        is_masked = not writes and any(_is_tested(each) for each in where.draws) and where.destination.is_window
        if where.destination in testing and not (is_masked and len(frame.passes) == 1):
            continue
        solids = _solids(where)
        if not solids:
            continue
        first = replay.depths_pushed_back((each.draw for each in solids), 1, 64)
        chosen = set(solids)
        faces = [each for each in where.draws if each.is_filled]  # lines would show where their faces are taken away
        rest = [replay.against_depths(e.draw) if e in chosen else e.changed(depth=NO_DEPTH) for e in faces]
        as_drawn = replay.picture(where, (each.draw for each in faces))
        wrong = replay.solid(replay.differing(as_drawn, replay.picture(where, [*first, *rest])))
        if not replay.is_noticeable(int(wrong.sum())):
            continue
        owners, places = replay.owners(where, [(each.changed(depth=NO_DEPTH), each.place) for each in solids])
        place = places[np.bincount(owners[wrong].clip(0)).argmax()]
        name, reason = _why_untested(where, next(each for each in solids if each.place == place))
        yield Hint(name, place, f"farther surfaces cover nearer ones in {counted(wrong.sum(), 'pixel')}, {reason}")


def _solids(where: Pass) -> list[Drawn]:
    """The opaque draws that make a picture in three dimensions. Flat layers are meant to be painted in order."""
    found = [each for each in where.draws if each.is_filled and each.is_opaque and each.state.stencil is None]
    fixed = [each for each in found if each.is_measured and each.shows and not _surrounds_eye(each)]
    return [
        each
        for each in found
        if (each in fixed and (each.in_perspective or _is_slanted(each))) or (each.has_shaders and _is_spatial(each))
    ]


def _surrounds_eye(drawn: Drawn) -> bool:
    """As a sky does."""
    eye = drawn.eye[:, :3]
    return drawn.in_perspective and bool(((eye.min(axis=0) < 0) & (eye.max(axis=0) > 0)).all())


def _is_slanted(drawn: Drawn) -> bool:
    return bool((np.ptp(drawn.clip[drawn.corners, 2], axis=1)[drawn.areas > 0] > 1e-5).any())


def _is_spatial(drawn: Drawn) -> bool:
    """For a shader's draw, whose positions on the screen are not known here."""
    vertices = drawn.draw.geometry.vertices
    arrays = (vertices.get(name) for name, size in vertices.layout[:1] if size > 2)
    has_depth = any(each is not None and np.ptp(each[:, 2]) > 0 for each in arrays)
    return has_depth or any(perspective_uniforms(drawn)) or any(drawn.state.projection[3:12:4])


def _why_untested(where: Pass, drawn: Drawn) -> tuple[str, str]:
    values = drawn.call.values
    if where.destination.depths is None:
        cure = "Attach a depth buffer to it" if not where.destination.is_window else (
            "Ask for one (in GLUT, add GLUT_DEPTH to glutInitDisplayMode)"
        )  # fmt: skip
        owner = "window" if where.destination.is_window else "framebuffer"
        if values[GL.DEPTH_TEST]:
            return "no-depth-buffer", f"because the depth test is on but the {owner} has no depth buffer. {cure}."
        return "no-depth-test", (
            f"because the depth test is off, and the {owner} has no depth buffer. {cure}, call "
            "glEnable(GL_DEPTH_TEST), and clear GL_DEPTH_BUFFER_BIT in each frame."
        )
    if not values[GL.DEPTH_TEST]:
        early = " after the window is made, not before" * bool(current.fallback.values[GL.DEPTH_TEST])
        cure = f"Call glEnable(GL_DEPTH_TEST){early}, and clear GL_DEPTH_BUFFER_BIT in each frame."
        return "no-depth-test", f"because the depth test is off. {cure}"
    if not values[GL.DEPTH_WRITEMASK]:
        return "no-depth-test", "because no depths are written. Call glDepthMask(GL_TRUE) before opaque objects."
    return "no-depth-test", "because the depth function is GL_ALWAYS. Use glDepthFunc(GL_LESS)."


def depth_range(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """Two better near distances must agree with each other, or else the surfaces would fight at any precision."""
    for where in frame.plain_passes():
        tested = [each for each in where.draws if _is_tested(each) and each.is_measured and each.in_view.any()]
        if not (draws := [each for each in tested if each.in_perspective]):
            continue
        projection = draws[0].state.projection
        draws = [each for each in draws if each.state.projection == projection]
        if any(projection[3:12:4]):
            near, far = near_and_far(np.reshape(projection, (4, 4)).T)
            place = memory.projections.get(projection, draws[0].place)
        elif projection == IDENTITY and (lens := memory.modelview_lens):
            (near, far), place = lens.arguments[-2:], lens.place
        else:
            continue
        distances = np.concatenate([each.clip[each.corners[each.in_view], 3].ravel() for each in draws])
        if not (0 < near < np.median(distances) / _COARSE):
            continue
        if (nearest := distances.min()) <= near:  # a floor runs on under the eye
            depth = float(replay.run(where, (each.draw for each in draws)).read_depth().min())
            nearest = min(distances[distances > near].min(), near / (1 - depth * (1 - near / far) + 1e-12))
        if not 10 * near < (better := nearest / 2) < (far := far if far > near else 1e3 * distances.max()):
            continue
        one, other = (_with_near(where, draws, each, far) for each in (better, better / 3))
        wrong = replay.differing(_with_near(where, draws, None, far), one) & ~replay.differing(one, other)
        covered = replay.differing(one, replay.picture(where, ())).sum()
        if replay.is_noticeable(pixels := int(wrong.sum())) and pixels > max(
            covered / 50, replay.differing(one, other).sum()
        ):
            distance = float(np.median(distances))
            yield Hint(
                "depth-range",
                place,
                f"with near {number(near)} and far {number(far)}, one step of the depth buffer spans "
                f"{number(depth_precision(near, far, distance=distance))} at the distance {number(distance)}, and "
                f"{counted(pixels, 'pixel')} show the wrong surface. Raise near, to about "
                f"{number(float(f'{better:.1g}'))}.",
            )


def _with_near(where: Pass, draws: list[Drawn], near: float | None, far: float) -> Array:
    """With None, the near distance stays."""

    def refitted(matrices: Array) -> Array:
        columns = matrices.reshape(-1, 4, 4).astype(np.float64)
        if near is not None:
            columns[..., 2] = (far + near) / (far - near) * columns[..., 3] - (0, 0, 0, 2 * far * near / (far - near))
        return columns.reshape(-1, 16)

    def cure(drawn: Drawn) -> Draw:
        if drawn.state.projection != IDENTITY:
            return drawn.changed(projection=tuple(refitted(np.array(drawn.state.projection))[0].tolist()))
        records, lighting = drawn.draw.records.copy(), drawn.state.lighting
        records[:, fields.MODELVIEW] = refitted(records[:, fields.MODELVIEW])
        # That moves the vertices in eye space, so what depends on their place there is left out.
        is_local = lighting and (lighting.local_viewer or any(light.position[3] for light in lighting.lights))
        return drawn.changed(fog=None, lighting=None if is_local else lighting)._replace(records=records)

    projection = draws[0].state.projection
    chosen = {e for e in where.draws if e.state.projection == projection and (projection != IDENTITY or e in draws)}
    return replay.picture(where, (cure(each) if each in chosen else each.draw for each in where.draws))


def z_fighting(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """Where two surfaces tie, letting the later win gives another picture than letting the earlier win."""
    if "depth-range" in memory.names:
        return
    for where in frame.plain_passes():
        draws = [each for each in where.draws if _is_usual(each)]
        if sum(each.primitive_count for each in draws) < 2:
            continue
        first = replay.depths_pushed_back((each.draw for each in draws), 0.03, 4)
        forward = [(replay.against_depths(each.draw), each.place) for each in draws]
        backward = [(_reversed(draw), place) for draw, place in reversed(forward)]
        later, earlier = (replay.picture(where, [*first, *(draw for draw, _ in way)]) for way in (forward, backward))
        tied = replay.solid(replay.differing(later, earlier, 32))
        if not replay.is_noticeable(tied.sum() // 4):
            continue
        lost = tied & replay.differing(later, replay.picture(where, (each.draw for each in draws)))
        (owners, places), (rivals, others) = (replay.owners(where, way, first) for way in (forward, backward))
        for nth, place in enumerate(places):
            own = owners == nth
            ties, losses = int((own & tied).sum()), int((own & lost).sum())
            if not replay.is_noticeable(ties // 4):
                continue
            changes = _changes(lost, own & tied)
            is_hidden = losses > 0.98 * ties and ties > 0.8 * replay.solid(own).sum()
            if is_hidden or (replay.is_noticeable(changes) and 0.02 < losses / ties < 0.98):
                rival = others[np.bincount(rivals[own & tied].clip(0)).argmax()]
                whose = "another that this line draws" if rival == place else f"that of {line_of(rival, place)}"
                yield Hint(
                    "z-fighting",
                    place,
                    f"this surface lies in the same plane as {whose}, and loses {losses:,} of the "
                    f"{counted(ties, 'pixel')} that they share. Draw it after glEnable(GL_POLYGON_OFFSET_FILL) and "
                    "glPolygonOffset(-1, -1), or move it a little.",
                )


def _changes(lost: Array, tied: Array) -> int:
    """How often the winner changes from a pixel to the next."""
    across = (lost[:, 1:] != lost[:, :-1]) & tied[:, 1:] & tied[:, :-1]
    return int(across.sum() + ((lost[1:] != lost[:-1]) & tied[1:] & tied[:-1]).sum())


def _reversed(draw: Draw) -> Draw:
    geometry = draw.geometry
    backward = Geometry(geometry.vertices, geometry.indices[draw.rows][::-1], is_transient=geometry.is_transient)
    return Draw(draw.state, backward, draw.records[::-1].copy() if draw.copies > 1 else draw.records)
