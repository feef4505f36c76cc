"""What a frame knows beside its colours: its camera, its nodes, and arrays that are drawn when asked for."""

import copy
import functools
import math
import weakref
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..state.look import Look
from .camera import Camera
from .checks import Number
from .drawing.painter import Memory, Painting, paint
from .drawing.surfaces import Surfaces, Wanted, measuring_draws
from .fields import inside
from .graph import Scene
from .node import Node


class Hit(NamedTuple):
    """What is at a pixel's centre. `position` and `normal` are in world space, and `depth` is along the view axis."""

    node: Node
    face: int  # a row of the mesh's faces, or a triangle's place in its file
    position: NDArray[np.float64]
    normal: NDArray[np.float32]
    depth: float


class Measurements:
    """Holds only what never changes, or a copy, so that it describes the frame whatever becomes of the scene.

    `keeper` is what the buffers of the drawing may live as long as.
    """

    def __init__(
        self, scene: Scene, painting: Painting, size: tuple[int, int], look: Look, keeper: object = None
    ) -> None:
        placement = painting.placement
        self.size, self.nodes, self._look = size, placement.nodes, look._asdict()
        self._settings = copy.copy(scene)
        vars(self._settings).update(objects=[], lights=[], camera=Camera())
        self._meshes, self._materials, self._models = placement.meshes, placement.materials, placement.models
        self._owners = np.array([-1, *placement.owners], np.int32)  # by label
        self._face_numbers = placement.face_numbers
        self.has_glass = any(surfaces.group.translucent for surfaces in painting.surfaces)
        self._words: dict[Wanted, NDArray[np.uint32]] = {}
        self._surfaces: list[Surfaces] | None = painting.surfaces
        self._keeper = None if keeper is None else weakref.ref(keeper)
        self._unfitted = copy.copy(painting.camera), painting.view, placement.time

    @functools.cached_property
    def _camera(self) -> Camera:
        camera, view, time = self._unfitted
        return camera._as_used(view, self.size, time)

    @functools.cached_property
    def camera(self) -> Camera:
        return copy.copy(self._camera)

    @functools.cached_property
    def metric_depth(self) -> NDArray[np.float32]:
        return self._drawn("things")[..., 0].copy().view(np.float32)

    @functools.cached_property
    def ids(self) -> NDArray[np.int32]:
        return self._owners.take(self._drawn("things")[..., 1])

    @functools.cached_property
    def normals(self) -> NDArray[np.float32]:
        words = self._drawn("normals")
        return self._in_world(words.reshape(-1, 4)).reshape(*words.shape[:2], 3)

    def pick(self, x: float, y: float) -> Hit | None:
        with inside("pick"):
            column, row = (math.floor(Number()(value) + 0.5) for value in (x, y))
        if not (0 <= column < self.size[0] and 0 <= row < self.size[1]):
            raise InputError("pick: ({}, {}) is outside the picture of {}x{}".format(x, y, *self.size))
        bits, label = self._drawn("things")[row, column]
        if not label:
            return None
        depth, owner = float(bits.view(np.float32)), self._owners[label]
        ray = np.linalg.solve(self._camera.intrinsics(), (column, row, 1.0))
        across = ray[:2] * (depth if self._camera.projection == "perspective" else 1.0)
        face, numbers = int(self._drawn("faces")[row, column, 1]) - 1, self._face_numbers.get(int(label) - 1)
        return Hit(
            self.nodes[owner],
            face if numbers is None else int(numbers[face]),
            self._camera.pose()[:3] @ (*across, depth, 1.0),
            self._in_world(self._drawn("normals")[row, column]),
            depth,
        )

    def _in_world(self, words: NDArray[np.uint32]) -> NDArray[np.float32]:
        turn = np.zeros((4, 3), np.float32)
        turn[:3] = self._camera.pose("opengl")[:3, :3].T
        return words.view(np.float32) @ turn

    def _drawn(self, wanted: Wanted) -> NDArray[np.uint32]:
        if wanted not in self._words:
            from ..gpu.passes.geometry_buffers import read_geometry

            if self._surfaces is None:
                self._surfaces = self._painted_again()
            draws = measuring_draws(self._surfaces, wanted, self._settings.crease_angle)
            self._words[wanted] = read_geometry(draws, self.size, wanted == "normals", self._keeper and self._keeper())
        return self._words[wanted]

    def _painted_again(self) -> list[Surfaces]:
        """After pickling, from a scene with a node for each thing that was drawn."""
        scene = copy.copy(self._settings)
        things = zip(self._meshes, self._materials, self._models)
        scene.objects = [Node(mesh, material, matrix=model) for mesh, material, model in things]
        look = Look(**self._look)._replace(visibility="depth")  # no order is needed, and a tree is slow to make
        if (look.transparency or scene.transparency) != "submitted":
            look = look._replace(transparency="exact")
        return paint(scene, self.size, 0.0, self._camera, look, Memory()).surfaces

    def __getstate__(self) -> dict[str, Any]:
        """Public classes and arrays alone: draws are not kept from one release to the next."""
        names = "size nodes has_glass _look _settings _meshes _materials _models _owners _face_numbers _words _camera"
        return {name: getattr(self, name) for name in names.split()} | {"_surfaces": None, "_keeper": None}
