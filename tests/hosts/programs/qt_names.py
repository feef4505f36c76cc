"""Qt's classes, from the binding that BINDING names."""

import importlib
import os

BINDING = os.environ["BINDING"]
for part in ("QtCore", "QtGui", "QtWidgets", "QtOpenGL") + ("QtOpenGLWidgets",) * (BINDING != "PyQt5"):
    exec(f"from {BINDING}.{part} import *")


def module(name):
    return importlib.import_module(f"{BINDING}.{name}")
