"""PyOpenGL's modules and habits: the import alias, namespaces, vbo and array types. It may import all of `opengl`."""
