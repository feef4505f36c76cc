"""Seeded random state, drawn on Mesa and on us. STATES_SEED and STATES_COUNT make a longer run."""

import os

import pytest

from against_mesa import drawn
from random_states import HELPERS, generate

CASES = list(generate(os.environ.get("STATES_SEED", "tests"), int(os.environ.get("STATES_COUNT", "3"))))


@pytest.mark.parametrize(("source", "grade"), [case[1:] for case in CASES], ids=[case[0] for case in CASES])
def test_random_state(mesa, source, grade):
    if not drawn(mesa.on_mesa(HELPERS + source)[0]).any():
        source += "glPopAttrib(); glRectf(-9, -9, 0, 0)"  # still show that we draw nothing either
        source = "glPushAttrib(GL_ALL_ATTRIB_BITS)\n" + source
    getattr(mesa, grade)(HELPERS + source)
