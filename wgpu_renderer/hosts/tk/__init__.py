"""Hosts Tk programs: those that use `pyopengltk`, and PyOpenGL's own `OpenGL.Tk`. It may import `hosts`."""
