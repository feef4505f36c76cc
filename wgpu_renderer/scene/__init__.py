"""The public classes of a scene, and scene files. It may import `gpu`, `geometry` and `state`.

The classes import `files`, `drawing` imports the classes, and `renderer.py` imports `drawing`.
"""
