"""Random GL calls, valid and not. CALL_SEQUENCES=1000 makes a longer run, and CALL_SEED moves its start."""

import os

import pytest

from random_calls import Sequence

FIRST = int(os.environ.get("CALL_SEED", "0"))


@pytest.mark.parametrize("seed", range(FIRST, FIRST + int(os.environ.get("CALL_SEQUENCES", "30"))))
def test_the_outcome_is_a_picture_or_an_error_of_ours(gpu, seed):
    sequence = Sequence(seed)
    sequence.run()
    assert sequence.calls and not sequence.faults
