"""Recorded matrix calls give what multiplying them one by one does, whatever the shape of their tree."""

import numpy as np
import pytest

from wgpu_renderer import gl, offscreen
from wgpu_renderer.geometry import transforms
from wgpu_renderer.opengl.recording import modelviews, stream
from wgpu_renderer.state.values import IDENTITY

# How often to push, pop, load, and multiply by any matrix, beside once for each of translate, scale and rotate.
SHAPES = {"flat": (1, 3, 0.2, 0.3), "deep": (2, 1.5, 0.1, 0.1), "tall": (0, 0, 0, 0), "bushy": (0.3, 0.3, 0, 0.02)}


def random_moves(random, shape, stack, count):
    """Entries, with the matrix that each leaves on top. `stack` follows them."""
    chances = np.array([*SHAPES[shape], 1, 1, 1]) / (sum(SHAPES[shape]) + 3)
    for kind in random.choice(["push", "pop", "load", "multiply", "translate", "scale", "rotate"], count, p=chances):
        vector, angle = random.normal(size=3).astype("f4"), float(np.float32(random.uniform(-400, 400)))
        matrix = (np.eye(4) + random.normal(0, 0.1, (4, 4))).astype("f4").astype(float)
        if kind == "push" and len(stack) < 32:
            stack.append(stack[-1])
            entries = stream.PUSH_ENTRY
        elif kind == "pop" and len(stack) > 1:
            stack.pop()
            entries = stream.POP_ENTRY
        elif kind in ("load", "multiply"):
            stack[-1] = matrix if kind == "load" else stack[-1] @ matrix
            entries = stream.matrix_entries(getattr(stream, kind.upper()), transforms.column_major(matrix))
        elif kind == "scale":
            factors = 1 + vector / 64
            stack[-1] = stack[-1] @ transforms.scaling(factors)
            entries = stream.packed(stream.SCALE, *factors, 0)
        elif kind == "rotate":
            stack[-1] = stack[-1] @ transforms.rotation(angle, vector.astype(float))
            entries = stream.packed(stream.ROTATE, *vector, angle)
        else:
            stack[-1] = stack[-1] @ transforms.translation(vector)
            entries = stream.packed(stream.TRANSLATE, *vector, 0)
        yield entries, stack[-1]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("count", [0, 40, 300, 1500])
@pytest.mark.parametrize("follow", [modelviews.follow, modelviews.follow_with_numpy])
def test_every_move_leaves_the_product_on_top(shape, count, follow):
    random, expected, stack = np.random.default_rng(count), [np.eye(4)], [IDENTITY]
    for _ in range(2):  # the second part finds a stack that is not empty
        moves = list(random_moves(random, shape, expected, count))
        found = follow(stack, stream.entries_of(b"".join(entries for entries, _ in moves)))
        ends = np.cumsum([len(entries) // stream.ENTRY_BYTES for entries, _ in moves], dtype=int)
        tops = np.reshape([top.T for _, top in moves], (-1, 16))
        np.testing.assert_allclose(found.matrices[found.nodes[ends]], tops, rtol=1e-9, atol=1e-9)
        stack = found.stack
        np.testing.assert_allclose(stack, [each.T.ravel() for each in expected], rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("axis", [(0, 0, 0), (1e-5, 1e-5, 0), (0, 1e-9, 0), (3e30, 1e30, 0), (np.inf, 0, 1)])
@pytest.mark.parametrize("angle", [90, np.inf])
def test_odd_rotations_are_alike_in_small_and_large_trees(axis, angle):
    once = stream.PUSH_ENTRY + stream.packed(stream.ROTATE, *axis, angle) + stream.POP_ENTRY
    ways = (modelviews.follow_with_numpy, 1), (modelviews.follow_with_numpy, 200), (modelviews.follow, 1)
    found = [follow([IDENTITY], stream.entries_of(once * times)) for follow, times in ways]
    few, many, compiled = (each.matrices[each.nodes[2]].reshape(4, 4)[:3, :3] for each in found)
    np.testing.assert_allclose(many, few, atol=1e-12)
    np.testing.assert_allclose(compiled, few, atol=1e-12)


def test_queries_see_moves_before_and_after_a_flush(mesa):
    mesa.values("""
        for n in range(400):
            glRotatef(n, 1, 2, 3); glTranslatef(.01, 0, 0)
            if n % 70 == 0: glPushMatrix(); glMultMatrixf(np.diag([1, 2, .5, 1])); glFlush()
            if n % 150 == 149: glPopMatrix()
            if n % 97 in (0, 1): note(glGetFloatv(GL_MODELVIEW_MATRIX), glGetIntegerv(GL_MODELVIEW_STACK_DEPTH))
    """, tolerance=1e-3)  # fmt: skip


def test_a_program_that_only_multiplies_does_not_fill_the_stream(gpu):
    with offscreen(8, 8) as context:
        for _ in range(200):
            for _ in range(500):
                gl.glTranslatef(1, 0, 0)
            matrix = gl.glGetFloatv(gl.GL_MODELVIEW_MATRIX)
        assert matrix[3, 0] == 100_000 and len(context._context.stream) < 600_000
