"""Runs other people's programs: the session, its clock and keys, and each toolkit.

It may import `opengl` and `window`.
"""
