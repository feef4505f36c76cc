"""The stream of recorded calls, and how it becomes draws. It knows no chapter, and imports only `base` of `opengl`."""
