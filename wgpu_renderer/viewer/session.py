"""What the viewer shows: a scene, its camera, its clock and the user's choices. It knows nothing of windows."""

import contextlib
import itertools
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

from ..errors import RendererError
from ..gpu.commands import Command
from ..scene.camera import Camera
from ..scene.drawing.painter import Memory, draw_scene
from ..scene.files.paths import FilePath, naming
from ..scene.graph import Scene
from ..state.look import Look
from . import navigation
from .modes import Mode, Overrides
from .source import Source

_NOTE_SECONDS = 4.0


class Session:
    """`report` is given each error and note as it comes, for the terminal."""

    def __init__(self, name: FilePath, look: Look, report: Callable[[str], None]) -> None:
        self.source, self.overrides, self._report = Source(name), Overrides(look), report
        self.aspect = 4 / 3
        self.is_stale = True  # the last picture no longer shows the session
        self.shows_depth = False
        self.file_error = self.note = ""
        self._note_ends = 0.0
        self._moved_camera: Camera | None = None
        self._memory = Memory()
        self._paused_at: float | None = None
        self._started = time.monotonic()
        self._load()

    @property
    def time(self) -> float:
        return time.monotonic() - self._started if self._paused_at is None else self._paused_at

    @property
    def is_playing(self) -> bool:
        return self.is_animated and self._paused_at is None

    def toggle_animation(self) -> None:
        if self._paused_at is None:
            self._paused_at, self.is_stale = self.time, True
        else:
            self._started, self._paused_at = time.monotonic() - self._paused_at, None

    def toggle_depth(self) -> None:
        self.shows_depth, self.is_stale = not self.shows_depth, True

    def step_mode(self, mode: Mode, direction: int) -> None:
        self.overrides.step(mode, self.scene, direction)
        self.is_stale = True

    def switch_light(self, number: int) -> None:
        """Lights are numbered from 1."""
        for light in self.scene.all_lights()[number - 1 : number]:
            light.on, self.is_stale = not light.on, True

    @property
    def camera(self) -> Camera:
        """It always has an eye. Until it is moved it is the scene's, which may frame the scene anew at each size."""
        if self._moved_camera is not None or self.scene.camera.eye is not None:
            return self._moved_camera or self.scene.camera
        if self._framed is None or self._framed[0] != self.aspect:
            self._framed: tuple[float, Camera] | None = self.aspect, self.scene.framed_camera(self.aspect)
        return self._framed[1]

    def orbit(self, right: float, up: float) -> None:
        self._move(navigation.orbited(self.camera, right, up))

    def pan(self, right: float, up: float) -> None:
        self._move(navigation.panned(self.camera, right, up))

    def zoom(self, factor: float) -> None:
        self._move(navigation.zoomed(self.camera, factor, self._size))

    def refit(self) -> None:
        self._move(navigation.moved_back(self.camera, self.scene.framed_camera(self.aspect, self.camera)))

    def reset(self) -> None:
        """Back to the scene's own camera and modes."""
        self.overrides.chosen.clear()
        self.shows_depth = False
        self._move(None)

    def commands(self, size: tuple[int, int], moment: float) -> list[Command]:
        self.aspect = size[0] / size[1]
        return draw_scene(self.scene, size, moment, self.camera, self.overrides.look(self.scene), self._memory)

    def poll(self) -> bool:
        """Reload the scene if its files were saved, and drop an old note. Says whether there is news to show."""
        if self.source.has_changed():
            try:
                self._load()
            except RendererError as error:
                if self.file_error != str(error):
                    self._report(str(error))
                self.file_error = str(error)
            return True
        if self.note and time.monotonic() > self._note_ends:
            self.note = ""
            return True
        return False

    def say(self, note: str) -> None:
        if note != self.note:  # a fault in each frame of an animation is told once
            self._report(note)
        self.note, self._note_ends = note, time.monotonic() + _NOTE_SECONDS

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        """An error of ours in the block becomes a note, and the viewer goes on."""
        try:
            yield
        except RendererError as error:
            self.say(str(error))

    @property
    def edited_path(self) -> Path:
        """Not the scene's own file, whose comments saving would lose."""
        folder = Path() if self.source.is_bundled else self.source.path.parent
        return folder / f"{self.source.path.stem.removesuffix('-edited')}-edited.toml"

    def unused_picture_path(self) -> Path:
        paths = (Path(f"{self.source.path.stem}-{number:03}.png") for number in itertools.count(1))
        return next(path for path in paths if not path.exists())

    def save(self, path: FilePath) -> None:
        """The scene as edited, with the present camera and modes."""
        self.scene.replace(camera=self._moved_camera or self.scene.camera, **self.overrides.fields(self.scene)).save(
            path
        )
        self.say(f"saved {path}")

    def _move(self, camera: Camera | None) -> None:
        self._moved_camera, self.is_stale = camera, True

    def _load(self) -> None:
        with warnings.catch_warnings():  # entering forgets which warnings were shown, so that each load shows its own
            scene = self.source.load()
        with naming(self.source.path):  # some faults show only once a scene is laid out
            draw_scene(scene, (4, 3), 0.0, scene.camera, self.overrides.look(scene), self._memory)
        if self._moved_camera is not None and scene.camera != self.scene.camera:
            self._moved_camera = None
        low, high = scene.bounds()
        self.scene: Scene = scene
        self.is_animated = scene.period() is not None
        self._size = float((high - low).max()) or 1.0
        self._framed, self.file_error, self.is_stale = None, "", True
