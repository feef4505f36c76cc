"""Enums, errors, argument conversion and the table of state. It imports no other folder of `opengl`."""
