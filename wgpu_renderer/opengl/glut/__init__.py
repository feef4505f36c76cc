"""GLUT's shapes and fonts, which need no window. It may import the chapters and below."""
