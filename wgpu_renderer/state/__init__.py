"""Frozen values that say how to draw."""
