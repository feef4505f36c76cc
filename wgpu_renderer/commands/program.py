"""The program that `run` was given, a file or a module, and how Python would start it."""

import builtins
import importlib.util
import os
import sys
from importlib.machinery import ModuleSpec, SourceFileLoader
from types import CodeType, ModuleType
from typing import Any

from ..errors import InputError
from ..hosts.own_modules import separate_own_modules


class NoSuchModule(InputError):
    pass


class Script:
    """`python PROGRAM.py`"""

    def __init__(self, name: str) -> None:
        self.name, self._path = name, os.path.abspath(name)
        try:
            with open(self._path, "rb") as file:
                self._source = file.read()
        except OSError as error:
            raise InputError(f"{name}: cannot read: {error.strerror}") from None

    def enter(self) -> str:
        """Sets up imports, and returns the folder of the program's own files."""
        home = os.path.dirname(os.path.realpath(self._path))
        _import_from(home)
        return home

    def start(self, arguments: list[str]) -> None:
        sys.argv = [self.name, *arguments]
        code = compile(self._source, self._path, "exec", dont_inherit=True)
        _run_as_main(code, __file__=self._path, __cached__=None, __loader__=SourceFileLoader("__main__", self._path))


class Module:
    """`python -m MODULE`"""

    def __init__(self, name: str) -> None:
        if name.endswith(".py") or not all(word and os.sep not in word for word in name.split(".")):
            raise NoSuchModule(f"-m {name}: this is not a module's name, such as package.module")
        self.name = name

    def enter(self) -> str:
        root = self.name.partition(".")[0]
        _import_from(os.getcwd())
        separate_own_modules(root)
        spec = self._spec(root)
        place = next(iter(spec.submodule_search_locations or ()), spec.origin or "")
        return os.path.realpath(os.getcwd() if os.path.dirname(place) == os.getcwd() else place)

    def _spec(self, name: str) -> ModuleSpec:
        """Finding a module runs the `__init__.py` of the packages above it."""
        parent = name.rpartition(".")[0]
        is_in_package = not parent or self._spec(parent).submodule_search_locations is not None
        spec = importlib.util.find_spec(name) if is_in_package else None
        if spec is None:
            raise NoSuchModule(f"-m {self.name}: there is no module {name} in {os.getcwd()} or among those installed")
        return spec

    def start(self, arguments: list[str]) -> None:
        sys.argv = ["-m", *arguments]
        spec = self._spec(self.name)
        if spec.submodule_search_locations is not None:
            spec = self._spec(f"{self.name}.__main__")
        code = getattr(spec.loader, "get_code", lambda name: None)(spec.name)
        if code is None:
            raise NoSuchModule(f"-m {self.name}: {spec.name} has no Python code to run")
        sys.argv[0] = spec.origin or self.name
        names = {"__file__": spec.origin, "__cached__": spec.cached, "__package__": spec.parent}
        _run_as_main(code, __spec__=spec, __loader__=spec.loader, **names)


def _import_from(folder: str) -> None:
    separate_own_modules()
    sys.path[: 0 if sys.flags.safe_path else 1] = [folder]


def _run_as_main(code: CodeType, **names: Any) -> None:
    """Unlike runpy's, this module stays `__main__` for the program's threads and exit handlers."""
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main).update(names, __builtins__=builtins)
    exec(code, vars(main))
