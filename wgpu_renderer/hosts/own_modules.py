"""Keeps a program's own queue.py or json.py apart from the library module of that name.

Plain Python has one module for each name. We import many more than PyOpenGL does, some before the program starts and
some long after, so the program would get ours, or we would get the program's. Here the importer decides which it is.

Once the program has imported its own module, `sys.modules` holds it, as pickle and dataclasses expect. The library's
is put back only while a library imports that name.

This file imports little, since it cannot protect itself.
"""

import _thread
import builtins
import importlib
import os
import sys
from collections.abc import Callable
from importlib.machinery import ExtensionFileLoader, FrozenImporter, ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

_PACKAGE = os.path.dirname(os.path.dirname(__file__))
# A program may carry its own copy of this binding. Its windows are hosted, so there must be only one.
_SHARED = "glfw"
_OUR_NAME = __name__.partition(".")[0]
_PATIENCE = 5.0  # seconds


def _library_folders() -> list[str]:
    standard = {os.path.dirname(os.__file__), os.path.join(sys.base_exec_prefix, "DLLs")}
    return [
        folder
        for place, folder in enumerate(sys.path)
        if folder in standard
        or folder.endswith(("site-packages", "dist-packages", "lib-dynload", f"{sys.version_info.minor}.zip"))
        or (place > 0 and any(os.path.isdir(os.path.join(folder, name)) for name in ("wgpu", "numpy")))
    ]


class _Separator:
    def __init__(self) -> None:
        self._libraries = _library_folders()
        self._path: list[str] = []
        self._is_library_folder: dict[str, bool] = {}
        self._clashes: set[str] = set()
        self._set_aside: dict[str, ModuleType] = {}  # library modules whose names the program has taken
        self._lock = _thread.RLock()
        self._library_thread: int | None = None  # the one that is importing for a library

    def clashes(self) -> set[str]:
        """The names that both the program and a library have."""
        if sys.path != self._path:
            self._path = list(sys.path)
            own = [os.path.abspath(each) for each in self._path if type(each) is str and each not in self._libraries]
            libraries = map(os.path.abspath, (*self._libraries, _PACKAGE))
            self._is_library_folder = dict.fromkeys(own, False) | dict.fromkeys(libraries, True)
            self._clashes = self._clashes | {name for folder in own for name in self._clashes_in(folder)}
        return self._clashes

    def _clashes_in(self, folder: str) -> list[str]:
        """A package with the name of an installed one is taken for a copy of it, and Python's own rule holds."""
        try:
            entries = os.listdir(folder)
        except OSError:
            return []
        names = [entry[:-3] for entry in entries if entry.endswith(".py")]
        names += [
            entry
            for entry in sys.stdlib_module_names.intersection(entries)
            if os.path.exists(os.path.join(folder, entry, "__init__.py"))
        ]
        return [
            name
            for name in names
            if name not in sys.builtin_module_names
            and not name.startswith("__")
            and (name in sys.stdlib_module_names or PathFinder.find_spec(name, self._libraries))
            and not FrozenImporter.find_spec(name)
        ]

    def _is_program(self, namespace: dict[str, Any] | None) -> bool:
        file = (namespace or {}).get("__file__")
        if not isinstance(file, str):
            return (namespace or {}).get("__spec__") is None  # as code given to exec is
        folder = os.path.abspath(file)
        while folder not in self._is_library_folder and folder != (folder := os.path.dirname(folder)):
            pass
        return not self._is_library_folder.get(folder, False)

    def _holds_own(self, name: str) -> bool:
        return sys.modules.get(name) is not None and self._is_program(vars(sys.modules[name]))

    def give_to_program(self, name: str) -> None:
        """Makes room for the program's module, if that is the one which Python would find first."""
        with self._lock:
            if name in self.clashes() and name in sys.modules and not self._holds_own(name):
                spec = PathFinder.find_spec(name)
                if spec is not None and spec.origin and self._is_program({"__file__": spec.origin}):
                    self._set_aside |= _removed({name})

    def for_library(self, function: Callable[..., Any], *arguments: Any) -> Any:
        if self._library_thread == _thread.get_ident() or not self.clashes():
            return function(*arguments)
        # The thread that has the lock may be waiting for a module that this one is importing.
        if not self._lock.acquire(timeout=_PATIENCE):
            return function(*arguments)
        taken = {name for name in self._clashes - {_SHARED} if self._holds_own(name)}
        own = _removed(taken)
        sys.modules.update({name: each for name, each in self._set_aside.items() if name not in sys.modules})
        self._library_thread = _thread.get_ident()
        try:
            return function(*arguments)
        finally:
            self._library_thread = None
            self._set_aside = _removed(taken)
            sys.modules.update(own)
            self._lock.release()

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in self._clashes or self._library_thread != _thread.get_ident():
            return None
        spec = PathFinder.find_spec(name, self._libraries)
        if spec is None:  # it is another system's, as msvcrt is
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        return spec

    def _import(self, name: str, importer: dict[str, Any] | None, function: Callable[..., Any], *arguments: Any) -> Any:
        package = (importer or {}).get("__package__") or ""
        root = (name or package).partition(".")[0]
        if self._library_thread == _thread.get_ident():
            return function(*arguments)
        if root in self._clashes and self._is_program(importer):
            self.give_to_program(root)
        # As our modules load, some of Python's look for themselves in sys.modules, as dataclasses does.
        elif root in self._clashes or package.partition(".")[0] == _OUR_NAME:
            return self.for_library(function, *arguments)
        return function(*arguments)

    def install(self) -> None:
        statement, import_module = builtins.__import__, importlib.import_module

        def importing(name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
            # C code passes an empty list, and then takes the module from sys.modules, so it cannot be given another.
            if not self.clashes() or (fromlist == [] and self._holds_own(name.partition(".")[0])):
                return statement(name, globals, locals, fromlist, level)
            return self._import("" if level else name, globals, statement, name, globals, locals, fromlist, level)

        def importing_by_name(name: str, package: str | None = None) -> Any:
            if not self.clashes():
                return import_module(name, package)
            importer = sys._getframe(1).f_globals
            if name.startswith("."):
                return self._import(package or "", importer, import_module, name, package)
            # A library that imports by name has usually been given the name, as pytest is with a test.py.
            is_ours = importer.get("__name__", "").partition(".")[0] == _OUR_NAME
            return self._import(name, importer if is_ours else None, import_module, name, package)

        def starting_extension(step: Callable[..., Any]) -> Callable[..., Any]:
            """Extension modules import as they start, and then the library's modules can stay in place throughout."""
            return lambda loader, argument: self.for_library(step, loader, argument)

        builtins.__import__, importlib.import_module = importing, importing_by_name
        for step in ("create_module", "exec_module"):
            setattr(ExtensionFileLoader, step, starting_extension(getattr(ExtensionFileLoader, step)))
        sys.meta_path.insert(sys.meta_path.index(PathFinder) if PathFinder in sys.meta_path else 0, self)


def _removed(roots: set[str]) -> dict[str, ModuleType]:
    """Takes these modules and their submodules out of sys.modules."""
    names = [name for name in list(sys.modules) if name.partition(".")[0] in roots] if roots else []
    return {name: sys.modules.pop(name) for name in names}


def separate_own_modules(*taken: str) -> None:
    """From now on. `taken` are names that are about to be looked up for the program, other than by importing them."""
    separator = next((finder for finder in sys.meta_path if isinstance(finder, _Separator)), None)
    if separator is None:
        separator = _Separator()
        separator.install()
    for name in taken:
        separator.give_to_program(name)
