"""`wgpu_renderer.install`."""

from .hosts.own_modules import separate_own_modules


def install() -> None:
    """From now on, `import OpenGL.GL` and the like give this package's functions, whether or not PyOpenGL is there.

    The OpenGL windows of pygame, glfw, Qt, Tk and wxPython become ours too.
    """
    separate_own_modules()  # before any other import, which could be of one of the program's files
    from .hosts.toolkits import host_toolkits
    from .opengl.pyopengl.alias import install_alias

    install_alias({name: f"{__package__}.{name.lower()}" for name in ("GL", "GLU", "GLUT")})
    host_toolkits()
