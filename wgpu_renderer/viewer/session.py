"""What the viewer shows: a scene, its camera, its clock and the user's choices. It knows nothing of windows."""

import contextlib
import itertools
import os
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ..errors import InputError, RendererError
from ..scene.camera import Camera
from ..scene.checks import shown
from ..scene.drawing.painter import Memory, Painting, paint
from ..scene.drawing.terms import TERMS
from ..scene.files.paths import FilePath, naming
from ..scene.graph import Scene
from ..scene.light import Light
from ..scene.material import Material
from ..scene.node import Node
from ..scene.overrides import standard_view
from ..state.look import SIDES, Look
from . import navigation
from .editing import editable_copy, materials_in, replace_material
from .modes import Mode, Overrides, stepped
from .source import GivenScene, SceneFile

_NOTE_SECONDS = 4.0


class Session:
    """`report` is given each error and note as it comes, for the terminal. `adjust` changes each scene as it loads."""

    def __init__(
        self,
        scene: Scene | FilePath,
        look: Look,
        report: Callable[[str], None],
        adjust: Callable[[Scene], None] = lambda scene: None,
    ) -> None:
        if not isinstance(scene, (Scene, str, os.PathLike)):
            raise InputError(f"{shown(scene)} is not a Scene or a file's name; Scene.add takes a mesh")
        self.source = GivenScene(scene) if isinstance(scene, Scene) else SceneFile(scene)
        self.overrides, self._look, self._report, self._adjust = Overrides(look), look, report, adjust
        self.materials: list[Material] = []  # those that are drawn
        self.size = 4, 3  # of the picture
        self.term: str | None = None  # the one term of the lighting equation that is shown
        self.side: str | None = None  # the standard view, until the camera is moved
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
    def aspect(self) -> float:
        return self.size[0] / self.size[1]

    @property
    def time(self) -> float:
        return time.monotonic() - self._started if self._paused_at is None else self._paused_at

    @property
    def is_playing(self) -> bool:
        return self.is_animated and self._paused_at is None

    def toggle_animation(self) -> None:
        if self._paused_at is None:
            self.pause_at(self.time)
        else:
            self._started, self._paused_at = time.monotonic() - self._paused_at, None

    def pause_at(self, moment: float) -> None:
        self._paused_at, self.is_stale = moment, True

    def toggle_labels(self) -> None:
        self.scene.labels, self.is_stale = not self.scene.labels, True

    def step_term(self, direction: int) -> None:
        self.term, self.is_stale = stepped((None, *TERMS), self.term, direction), True

    def toggle_depth(self) -> None:
        self.shows_depth, self.is_stale = not self.shows_depth, True

    def step_mode(self, mode: Mode, direction: int) -> None:
        self.overrides.step(mode, self.scene, self.materials, direction)
        self.is_stale = True

    def switch_light(self, number: int) -> None:
        """Lights are numbered from 1."""
        for light in self.scene.all_lights()[number - 1 : number]:
            light.on, self.is_stale = not light.on, True

    def change(self, thing: Light | Node, changes: dict[str, Any]) -> None:
        thing.replace(**changes)  # checks them together, before any is made
        for name, value in changes.items():
            setattr(thing, name, value)
        if "visible" in changes:
            self.materials = materials_in(self.scene)
        self.is_stale = True

    def replace_material(self, old: Material, new: Material) -> None:
        replace_material(self.scene, old, new)
        self.materials, self.is_stale = materials_in(self.scene), True

    @property
    def camera(self) -> Camera:
        """It always has an eye. Until it is moved it is the scene's, which may frame the scene anew at each size."""
        if self._moved_camera is not None or self.scene.camera.eye is not None:
            return self._moved_camera or self.scene.camera
        if self._framed is None or self._framed[0] != self.aspect:
            self._framed: tuple[float, Camera] | None = self.aspect, self.scene.framed_camera(self.aspect)
        return self._framed[1]

    def orbit(self, right: float, up: float) -> None:
        self.set_camera(navigation.orbited(self.camera, right, up))

    def pan(self, right: float, up: float) -> None:
        self.set_camera(navigation.panned(self.camera, right, up))

    def zoom(self, factor: float) -> None:
        self.set_camera(navigation.zoomed(self.camera, factor, self._extent))

    def refit(self) -> None:
        self.set_camera(navigation.moved_back(self.camera, self.scene.framed_camera(self.aspect, self.camera)))

    def step_view(self, direction: int) -> None:
        """A scene's own camera keeps its target and distance: framing a wide floor would lose what stands on it."""
        side = stepped(SIDES, self.side, direction)
        framed = self.scene.framed_camera(self.aspect, standard_view(self.camera, side))
        self.set_camera(framed if self.scene.camera.eye is None else navigation.turned_like(self.camera, framed))
        self.side = side

    def toggle_projection(self) -> None:
        self._moved_camera, self.is_stale = navigation.with_other_projection(self.camera), True

    def set_camera(self, camera: Camera | None) -> None:
        """None gives the scene's own."""
        self._moved_camera, self.side, self.is_stale = camera, None, True

    def reset(self) -> None:
        """Back to the scene as it was opened: its camera, modes, lights, materials and objects."""
        self.overrides = Overrides(self._look)
        self.shows_depth, self.term = False, None
        self._start_from(self._loaded)
        self.set_camera(None)

    def paint(self, size: tuple[int, int], moment: float) -> Painting:
        self.size = size
        return paint(self.scene, size, moment, self.camera, self.overrides.look(self.scene), self._memory)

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
        return self.source.folder / f"{self.source.path.stem.removesuffix('-edited')}-edited.toml"

    def unused_picture_path(self) -> Path:
        paths = (Path(f"{self.source.path.stem}-{number:03}.png") for number in itertools.count(1))
        return next(path for path in paths if not path.exists())

    def save(self, path: FilePath) -> None:
        """The scene as edited, with the present camera and modes."""
        camera = self._moved_camera or self.scene.camera
        self.scene.replace(camera=camera, **self.overrides.fields(self.scene)).save(path)
        self.say(f"saved {path}")

    def _load(self) -> None:
        with warnings.catch_warnings():  # entering forgets which warnings were shown, so that each load shows its own
            scene = self.source.load()
        self._adjust(scene)
        with naming(self.source.path):  # some faults show only once a scene is laid out
            paint(scene, (4, 3), 0.0, scene.camera, self.overrides.look(scene), self._memory)
        if self._moved_camera is not None and scene.camera != self.scene.camera:
            self.set_camera(None)
        low, high = scene.bounds()
        self._start_from(scene)
        self.is_animated = scene.period() is not None
        self._extent = float((high - low).max()) or 1.0
        self.file_error, self.is_newly_loaded = "", True

    def _start_from(self, loaded: Scene) -> None:
        self._loaded: Scene = loaded
        self.scene: Scene = editable_copy(loaded)
        self.materials = materials_in(self.scene)
        self._framed, self.is_stale = None, True
