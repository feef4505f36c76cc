"""Readers for the files that a scene refers to: text, pictures, volumes and meshes. It imports no scene class."""
