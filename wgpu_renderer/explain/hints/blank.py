"""Why a window is blank although its draws are in view. These speak only if no other hint has."""

from collections.abc import Iterator

import numpy as np

from ...opengl.base.enums import GL, describe
from ...state.fragment import NO_DEPTH
from . import replay
from .drawn import Array, Drawn
from .frame import Frame, Memory, Pass
from .hint import Hint, counted, line_of, number, numbers


def blank_window(frame: Frame, memory: Memory) -> Iterator[Hint]:
    seen = memory.seen["picture"]
    passes = [each for each in frame.passes if each.destination.is_window]
    if seen or memory.names or not passes:
        return
    if any(_changed_pixels(each, replay.picture(each)) for each in passes):
        if not (hints := list(_cleared_too_late(frame, passes[-1], memory))):
            seen.add(True)
        yield from hints
    elif _is_whole(frame) and not _is_appearing(frame, memory.previous) and (text := _reason(passes[0])):
        yield Hint("invisible", passes[0].draws[0].place, text)


def _is_whole(frame: Frame) -> bool:
    """One pass on a cleared window, so that a replay shows all that the window does."""
    return len(frame.passes) == 1 and any(each.clear.color and each.destination.is_window for each in frame.clears)


def _changed_pixels(where: Pass, picture: Array) -> int:
    return int(replay.differing(picture, replay.picture(where, ()), 1).sum())


def _cleared_too_late(frame: Frame, where: Pass, memory: Memory) -> Iterator[Hint]:
    last = where.draws[-1]
    for destination, clear, call in frame.clears:
        is_whole = clear.color is not None and clear.scissor is None and clear.color_mask & 7 == 7
        is_same_buffer = call.values[GL.DRAW_BUFFER] == last.call.values[GL.DRAW_BUFFER]
        was_shown = any(last.call.number < each < call.number for each in memory.showings)
        if destination.is_window and is_whole and is_same_buffer and call.number > last.call.number and not was_shown:
            yield Hint(
                "cleared-too-late",
                call.place,
                f"this clear comes after the frame's last draw, at {line_of(last.place, call.place)}, and wipes the "
                "picture before it is shown. Clear first, then draw, then swap or flush.",
            )


def _is_appearing(frame: Frame, before: Frame | None) -> bool:
    """It may be fading in, or growing from nothing."""
    if before is None:
        return False
    for now, then in zip(frame.draws, before.draws):
        if now.is_measured and then.is_measured:
            grows = now.is_triangles and then.is_triangles and now.areas.sum() > 1.2 * then.areas.sum()
            if grows or not np.array_equal(now.base_colors[0], then.base_colors[0]):
                return True
    return len(frame.draws) != len(before.draws)


def _reason(where: Pass) -> str:
    first = where.draws[0]
    if first.state.depth.compare != "always":
        untested = replay.picture(where, (each.changed(depth=NO_DEPTH) for each in where.draws))
        is_hopeless = where.far_depth == 0 if first.state.depth.compare.startswith("less") else where.far_depth == 1
        if is_hopeless and (pixels := _changed_pixels(where, untested)):
            return (
                f"all {counted(pixels, 'pixel')} fail the depth test: its function is "
                f"{describe(first.call.values[GL.DEPTH_FUNC])}, and the depths are cleared to "
                f"{number(where.far_depth)}. Use glDepthFunc(GL_LESS) and glClearDepth(1)."
            )
    if not all(each.is_measured and each.state.color_mask & 7 for each in where.draws):
        return ""
    if pixels := replay.fragments(where, (each.draw for each in where.draws)):
        is_backdrop = pixels >= where.destination.size[0] * where.destination.size[1]
        return "" if is_backdrop else _why_colorless(where, first, counted(pixels, "pixel"))
    is_whole = all(each.is_filled and each.in_view.all() and not each.culled.any() for each in where.draws)
    if not is_whole or (area := sum(each.areas.sum() for each in where.draws)) >= 2:
        return ""
    count = counted(sum(each.primitive_count for each in where.draws), "triangle")
    return (
        f"no pixel comes of this frame's {count}, whose area on the screen is {number(area)} pixels. Check for a "
        "scale of 0, a view from the edge, and coordinates that are tiny beside the projection's."
    )


def _why_colorless(where: Pass, drawn: Drawn, pixels: str) -> str:
    colors, blend = drawn.base_colors, drawn.state.blend
    if blend is not None and blend.source == "src-alpha" and not colors[:, 3].any():
        return f"blending is on and alpha is 0, so all {pixels} are wholly transparent. An alpha of 1 is opaque."
    is_background = abs(colors[:, :3].clip(0, 1) - where.background[:3]).max() < 1 / 255
    if drawn.state.lighting or not is_background:
        return ""
    cure = "Call glColor3f with another colour, or change glClearColor."
    if 0 < colors[:, :3].max() < 1e-6:
        cure = "For glColor3i, full brightness is 2**31 - 1: use glColor3ub for 0 to 255."
    elif drawn.state.units and not colors[:, :3].any():
        cure = "The texture is multiplied by it: call glColor3f(1, 1, 1)."
    return f"all {pixels} are drawn in {numbers(where.background[:3])}, the colour of the background. {cure}"
