"""The OpenGL 1.5 state machine, GLU and GLUT. Files are named for the chapters of the specification."""
