"""Hosts Qt programs, in PyQt5, PyQt6 or PySide6. Qt's GL classes are replaced by stand-ins that draw with this package.

Only `installing` can be imported before the program has chosen a binding. It may import `hosts`.
"""

chosen: list[str] = []  # the binding whose QtGui was imported first
