"""Draws commands again at one pixel, a primitive at a time, and notes what the shaders compute there.

`replay.py` is the way in. It may import all the rest of `gpu`, and nothing in `gpu` imports it.
"""
