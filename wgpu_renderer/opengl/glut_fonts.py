"""GLUT fonts."""

FONTS: dict[str, object] = {}
