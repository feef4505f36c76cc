"""The OpenGL state machine, GLU, and GLUT's shapes. It may import `gpu`, `geometry` and `state`.

Each folder imports only those before it: base, recording, context, then the chapters of the specification (vertices,
fragments, lists, pixels, textures, programs), then glu and glut, `chapters.py`, and last pyopengl and `offscreen.py`.
"""
