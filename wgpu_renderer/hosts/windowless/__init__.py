"""Hosts scripts that make a context with no window, through `OpenGL.osmesa` or `OpenGL.EGL`. It may import `hosts`."""
