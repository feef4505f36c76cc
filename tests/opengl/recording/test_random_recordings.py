"""Seeded random programs that stress the recorder, on Mesa and on us. RECORDINGS=500 makes a longer run."""

import os

import pytest

from random_recordings import recording


@pytest.mark.parametrize("seed", range(int(os.environ.get("RECORDINGS", "8"))))
def test_a_random_program_draws_and_leaves_what_it_does_on_mesa(mesa, seed):
    mesa.same("glClearColor(.1, 0, .1, 1); glClear(GL_COLOR_BUFFER_BIT)" + recording(seed), share=0.02)
