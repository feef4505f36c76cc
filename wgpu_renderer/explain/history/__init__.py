"""A pixel's history. It may import the rest of `explain` but `hints`, and all that `explain` may import.

`scenes.py` and `programs.py` gather a frame's commands, `telling.py` has `gpu.probing` replay them, `fragments.py`
names the numbers, and `table.py` words them.
"""
