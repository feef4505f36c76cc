"""On seeded random states, a history adds up to its pixel. STATES_SEED and STATES_COUNT make a longer run."""

import os
import random

import numpy as np
import pytest

import wgpu_renderer as wr
from histories import check
from random_states import HELPERS, generate
from snippets import SIZE, run_snippet
from wgpu_renderer import gl, glu, glut

CASES = list(generate(os.environ.get("STATES_SEED", "tests"), int(os.environ.get("STATES_COUNT", "2"))))
LOOKS = [{}, {}, {"shading": "phong"}, {"samples": 4}, {"transparency": "exact"}]


@pytest.mark.parametrize(("name", "source"), [case[:2] for case in CASES], ids=[case[0] for case in CASES])
def test_the_history_ends_at_the_pixel(gpu, name, source):
    dice = random.Random(name)
    look = dice.choice(LOOKS)
    with wr.offscreen(SIZE, SIZE, **look):
        picture = run_snippet(HELPERS + source, (gl, glu, glut))[0][::-1]
    rows, columns = np.nonzero((picture != picture[0, 0]).any(axis=2))
    drawn_on = list(zip(columns.tolist(), rows.tolist()))
    with wr.offscreen(SIZE, SIZE, history=True, **look) as context:
        run_snippet(HELPERS + source, (gl, glu, glut))
        for x, y in [*dice.sample(drawn_on, min(3, len(drawn_on))), (SIZE // 2, SIZE // 2)]:
            check(wr.pixel_history(context, x, y), picture[y, x])
