"""Changes or refuses modules as a program imports them."""

import functools
import sys
from collections.abc import Callable, Iterable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

Refusal = Callable[[str], Exception | None]
Patch = Callable[[ModuleType], None]


class _PatchingLoader:
    def __init__(self, loader: Any, patches: list[Patch]) -> None:
        self._loader, self._patches = loader, patches

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        while self._patches:
            self._patches.pop(0)(module)


class _SubstitutingLoader:
    def __init__(self, contents: Callable[[], dict[str, Any]]) -> None:
        self._contents = contents

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(self._contents())


class _Finder:
    def __init__(self) -> None:
        self.patches: dict[str, list[Patch]] = {}
        self.refused: dict[str, Refusal] = {}
        self.substitutes: dict[str, Any] = {}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name in self.refused and (error := self.refused[name](name)):
            raise error
        if name in self.substitutes:
            return ModuleSpec(name, self.substitutes[name])
        if not self.patches.get(name):
            return None
        specs = (finder.find_spec(name, path, target) for finder in sys.meta_path if finder is not self)
        spec = next(filter(None, specs), None)
        if spec is not None and spec.loader is not None:
            spec.loader = _PatchingLoader(spec.loader, self.patches[name])  # type: ignore[assignment]
        return spec


@functools.cache
def _finder() -> _Finder:
    sys.meta_path.insert(0, finder := _Finder())
    return finder


def when_imported(name: str, patch: Patch) -> None:
    """Call `patch(module)` now, or as soon as the module has been imported."""
    if sys.modules.get(name) is not None:
        patch(sys.modules[name])
    else:
        _finder().patches.setdefault(name, []).append(patch)


def refuse_imports(names: Iterable[str], refusal: Refusal) -> None:
    """Importing one of these modules raises `refusal(name)`."""
    _finder().refused.update(dict.fromkeys(names, refusal))


def substitute(name: str, contents: Callable[[], dict[str, Any]]) -> None:
    """Importing this module gives one with the names of `contents()`, in place of the real one."""
    _finder().substitutes[name] = _SubstitutingLoader(contents)


def replace(owner: Any, name: str, function: Callable[..., Any]) -> None:
    """Make `owner.name(...)` call `function(original, ...)`, if there is such a name."""
    original = getattr(owner, name, None)
    if original is not None:

        @functools.wraps(original)
        def replacement(*arguments: Any, **keywords: Any) -> Any:
            return function(original, *arguments, **keywords)

        setattr(owner, name, replacement)
