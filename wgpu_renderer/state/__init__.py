"""Frozen values that say how to draw. It imports no other folder."""
