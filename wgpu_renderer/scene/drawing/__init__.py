"""Turns a scene into draws; start at painter.py. It may import the scene's classes and `gpu`."""
