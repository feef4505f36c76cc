"""PyOpenGL's modules and habits: the import alias, namespaces, flags and arrays. It may import all of `opengl`."""
