"""Draws in window coordinates, for the tests of the special passes."""

import numpy as np

from wgpu_renderer.geometry.buffers import Geometry, Vertices
from wgpu_renderer.geometry.records import make_records
from wgpu_renderer.gpu.commands import Clear, Draw
from wgpu_renderer.gpu.target import Target
from wgpu_renderer.state.draw_state import DrawState
from wgpu_renderer.state.values import IDENTITY

WIDTH, HEIGHT = 70, 37
WHOLE = (0, 0, WIDTH, HEIGHT)
STATE = DrawState(WHOLE, (2 / WIDTH, 0, 0, 0, 0, 2 / HEIGHT, 0, 0, 0, 0, 2, 0, -1, -1, -1, 1))
BACKGROUND = (0.2, 0.4, 0.6, 1.0)
RECORD = make_records(IDENTITY)


def fresh_target(color=BACKGROUND, **options):
    target = Target(WIDTH, HEIGHT, **options)
    target.execute([Clear(color, 1.0, 0)])
    return target


def primitives(state, corners, colors, **attributes):
    """`corners` is (count, 1 to 3, 3), and `colors` has one for each primitive or for each corner."""
    count, width, _ = np.shape(corners)
    colors = np.broadcast_to(np.reshape(colors, (count, -1, 4)), (count, width, 4))
    vertices = Vertices.of(position=np.reshape(corners, (-1, 3)), color=colors.reshape(-1, 4), **attributes)
    return Draw(state, Geometry(vertices, np.arange(count * width).reshape(count, width)), RECORD)


def boxes(state, rectangles, depths, colors, **attributes):
    """One draw of rectangles, each at one depth. Each argument is one for all, or one for each."""
    count = max(np.size(rectangles) // 4, np.size(depths), np.size(colors) // 4)
    x, y, width, height = np.broadcast_to(rectangles, (count, 4)).T[..., None]
    across, up = np.array([[0, 1, 1, 0, 1, 0], [0, 0, 1, 0, 1, 1]])
    z = np.broadcast_to(np.reshape(depths, (-1, 1)), (count, 6))
    corners = np.stack([x + across * width, y + up * height, z], axis=-1).reshape(-1, 3, 3)
    return primitives(state, corners, np.broadcast_to(colors, (count, 4)).repeat(2, axis=0), **attributes)


def random_rectangles(random, count):
    corners = random.integers(0, (WIDTH // 2, HEIGHT // 2), (count, 2))
    return np.hstack([corners, random.integers(1, (WIDTH // 2, HEIGHT // 2), (count, 2))])


def inside(rectangle):
    x, y, width, height = rectangle
    return np.s_[y : y + height, x : x + width]


def picture(commands, color=BACKGROUND, **options):
    target = fresh_target(color, **options)
    target.execute(commands)
    return target.read_color().astype(int)


def sorted_and_blended(colors, depths, background=BACKGROUND):
    """Layers of (count, ..., 4) and (count, ...), blended from far to near in doubles. Ties keep their order."""
    order = np.argsort(-np.asarray(depths), axis=0, kind="stable")
    result = np.asarray(background, float)
    for layer in np.take_along_axis(np.asarray(colors, float), order[..., None], axis=0):
        alpha = layer[..., 3:]
        result = np.concatenate([layer[..., :3] * alpha, alpha], axis=-1) + (1 - alpha) * result
    return 255 * result


def worst(actual, expected):
    return np.abs(actual - expected).max()
