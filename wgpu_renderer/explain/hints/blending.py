"""Mistakes with translucent things."""

from collections.abc import Iterator

import numpy as np

from ...geometry.buffers import Geometry
from ...gpu.commands import Draw
from ...state.fragment import AlphaTest, Blend
from ..places import Place
from . import replay
from .drawn import Drawn
from .frame import Frame, Memory, Pass, by_place
from .hint import Hint, counted, line_of, number

_NEARLY_OPAQUE = 0.95
_MOST_REPLAYS = 6
_MOST_PARTS = 8
_USUAL = "glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)"


def _blends(drawn: Drawn) -> bool:
    blend = drawn.state.blend
    return blend is not None and (blend.source, blend.destination) != ("one", "zero")


def alpha_unused(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """Only in a window: elsewhere alpha is data. An alpha of 0 is most often a fourth number given no thought."""
    blended = memory.seen["blended"]
    for each in filter(_blends, frame.draws):
        blended.add(each.place)
        blended.update(np.unique(each.base_colors[:, 3]).tolist() if each.is_measured else ())
        if "dst-alpha" in each.state.blend.source + each.state.blend.destination:  # type: ignore[union-attr]
            return
    for where in frame.plain_passes():
        plain = (e for e in where.draws if e.place not in blended and not (e.state.alpha_test or e.state.logic_op))
        found = {each: what for each in plain if where.destination.is_window and (what := _alpha_of(each, blended))}
        for place, draws in list(by_place(found).items())[:_MOST_REPLAYS]:
            if pixels := replay.cured(where, draws, lambda each: each.changed(blend=Blend())):
                cause = f"blending is off. Call glEnable(GL_BLEND) and {_USUAL}"
                if draws[0].state.blend is not None:
                    cause = f"the blend factors are GL_ONE and GL_ZERO, as by default. Call {_USUAL}"
                text = f"{found[draws[0]]}, yet {counted(pixels, 'pixel')} are drawn opaque, because {cause}."
                yield Hint("alpha-unused", place, text)


def _alpha_of(drawn: Drawn, blended: set[object]) -> str:
    if drawn.has_shaders:  # their alpha is often just what was left of multiplying a vec4
        return "the shader's alpha is under 1" * (drawn.state.blend is not None)
    if not (drawn.is_measured and drawn.shows):
        return ""
    colors = drawn.base_colors
    alphas = colors[:, 3]
    meant = (alphas > 0.02) & (alphas < _NEARLY_OPAQUE)
    if drawn.state.lighting and drawn.state.blend is None:
        meant &= np.ptp(colors, axis=1) > 0  # as in [0.5] * 4
    if meant.any() and float(alphas[meant].min()) not in blended:
        return f"the {'diffuse material' if drawn.state.lighting else 'colour'} has alpha {number(alphas[meant].min())}"
    if drawn.has_clear_texels:
        texels = drawn.state.units[0].image.levels[0][..., 3]
        if texels.max() > 0 and (share := (texels < 200).mean()) > 0.03:
            return f"{share:.0%} of the texture has alpha under 1"
    return ""


def blend_order(frame: Frame, memory: Memory) -> Iterator[Hint]:
    if memory.is_sorted:
        return
    for where in frame.plain_passes():
        if where.far_depth != 1:
            continue
        tested = [each for each in where.draws if each.state.depth.compare in ("less", "less-equal")]
        if not any(map(_is_glass, tested)):
            continue
        parts = [(part, each) for each in tested for part in (_parts(each) if _is_glass(each) else [each.draw])]
        glass = [nth for nth, (_, each) in enumerate(parts[:-1]) if _is_glass(each)]
        found: set[Place] = set()
        for nth in glass[:: max(len(glass) // _MOST_REPLAYS, 1)]:
            place = parts[nth][1].place
            if place not in found and (hint := _hidden_by(where, [(draw, each.place) for draw, each in parts], nth)):
                found.add(place)
                yield hint


def _is_glass(drawn: Drawn) -> bool:
    blend = drawn.state.blend
    lets_through = blend is not None and blend.destination in ("one-minus-src-alpha", "one")
    is_candidate = lets_through and drawn.is_filled and drawn.state.depth.write and drawn.state.color_mask & 7
    return bool(is_candidate) and not drawn.is_opaque and (not drawn.is_measured or drawn.shows)


def _parts(drawn: Drawn) -> list[Draw]:
    """A loop may draw several panes from one line. They are told apart by their records, or by their planes."""
    draw = drawn.draw
    if 1 < draw.copies <= _MOST_PARTS:
        return [draw._replace(records=draw.records[nth : nth + 1]) for nth in range(draw.copies)]
    if draw.copies > 1 or not drawn.is_measured:
        return [draw]
    records = drawn.record_numbers[drawn.corners[:, 0]]
    starts = np.flatnonzero(np.diff(records)) + 1
    normals = drawn.face_normals(drawn.eye)
    if not len(starts) and (abs(normals @ normals[0]) > 0.999).all():
        heights = drawn.eye[drawn.corners[:, 0], :3] @ normals[0]
        starts = np.flatnonzero(abs(np.diff(heights)) > 1e-4 * abs(drawn.eye[:, :3]).max()) + 1
    if not 0 < len(starts) < _MOST_PARTS:
        return [draw]
    indices = np.split(draw.geometry.indices[draw.rows], starts)
    return [
        Draw(draw.state, Geometry(draw.geometry.vertices, each, is_transient=True), draw.records) for each in indices
    ]


def _hidden_by(where: Pass, draws: list[tuple[Draw, Place]], nth: int) -> Hint | None:
    """Finds what would be the nearest surface if the glass wrote no depths, and is drawn after it."""
    glass, place = draws[nth]
    is_additive = glass.state.blend.destination == "one"  # type: ignore[union-attr]
    opaque_part = [] if is_additive else [replay.changed(glass, alpha_test=AlphaTest("greater", _NEARLY_OPAQUE))]
    earlier = [draw for draw, _ in draws[:nth]] + opaque_part
    later = [(replay.changed(draw, depth=draw.state.depth._replace(write=True)), at) for draw, at in draws[nth + 1 :]]
    pane, before = (replay.run(where, some).read_depth() for some in ([glass], earlier))
    after = replay.run(where, [*earlier, *(draw for draw, _ in later)]).read_depth()
    hidden = (after < before) & (pane < after - 1e-6)
    if not replay.is_noticeable(int(hidden.sum()) // 2):
        return None
    others = [draw for draw, _ in draws[:nth] + draws[nth + 1 :]]
    hidden &= replay.differing(replay.picture(where, others), replay.picture(where, others[:nth]))
    if not replay.is_noticeable((pixels := int(hidden.sum())) // 2):
        return None
    owners, places = replay.owners(where, later, earlier)
    victim = places[np.bincount(owners[hidden].clip(0)).argmax()]
    return Hint(
        "blend-order",
        place,
        f"this translucent draw writes its depths, so {counted(pixels, 'pixel')} that {line_of(victim, place)} draws "
        "later, behind it, are lost. Draw opaque things first, and then translucent ones from back to front, "
        "after glDepthMask(GL_FALSE).",
    )
