"""The scene graph, its files, and how it becomes draws."""
