"""Image tests, with or without pytest. It may import everything but `commands` and `cli.py`."""

from .pictures import assert_matches
from .programs import run_program

__all__ = ["assert_matches", "run_program"]
