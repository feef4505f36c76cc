"""Where the viewer's scene comes from: its files, and whether they have been saved since they were read."""

import os
from pathlib import Path

from ..scene.bundled import bundled_scenes
from ..scene.files.paths import FilePath, telling_of_reads
from ..scene.graph import Scene
from ..scene.loading import find_scene, load_with_files
from .editing import editable_copy

_Stamp = tuple[int, int, int] | None


class GivenScene:
    """A scene from Python. It has no files to watch."""

    path, title, folder = Path("scene"), "scene", Path()

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    def load(self) -> Scene:
        return editable_copy(self._scene)

    def has_changed(self) -> bool:
        return False


class SceneFile:
    def __init__(self, name: FilePath) -> None:
        self.path = find_scene(name)
        self.title = self.path.name
        self._read: dict[Path, _Stamp] = {}
        self._polled: dict[Path, _Stamp] = {}

    @property
    def folder(self) -> Path:
        """Where an edited copy belongs."""
        return Path() if self.path in bundled_scenes().values() else self.path.parent

    def load(self) -> Scene:
        self._read = {}
        # What a broken scene lacks may be a file, and a new file changes its folder.
        for path in (self.path, self.path.parent):
            self._note(path)
        with telling_of_reads(self._note):
            scene, files = load_with_files(self.path)
        del self._read[self.path.parent]
        for path in files:
            self._note(path)
        return scene

    def has_changed(self) -> bool:
        """True once a change has stood still from one call to the next, so that a half-written file is not read."""
        before, self._polled = self._polled, {path: _stamp(path) for path in self._read}
        return self._polled != self._read and self._polled == before

    def _note(self, path: FilePath) -> None:
        self._read.setdefault(Path(path), _stamp(path))


def _stamp(path: FilePath) -> _Stamp:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
