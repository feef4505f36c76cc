"""OpenGL.plugins. Libraries register their array types here. We take any buffer or sequence, so none is loaded."""

from typing import Any as _Any


class Plugin:
    def __init__(self, name: str, import_path: str, check: _Any = None, **options: _Any) -> None:
        self.name, self.import_path, self.check = name, import_path, check
        vars(self).update(options)


class PlatformPlugin(Plugin):
    """Libraries load the platform that they want. Every one is there already."""

    @classmethod
    def by_name(cls, name: str) -> "PlatformPlugin":
        return cls(name, "OpenGL.platform")

    def load(self) -> _Any:
        from .platforms import PLATFORM

        return type(PLATFORM)


FormatHandler = Plugin
