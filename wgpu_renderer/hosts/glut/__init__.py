"""GLUT's windows, events and menus, on the desktop or headless. Importing it publishes them and opens nothing.

It may import `hosts`, `opengl` and `window`.
"""

from . import callbacks, loop, menus, queries, setup, window_calls  # noqa: F401
