"""Every lighting model against numpy, on random triangles, lights and materials."""

import numpy as np
import pytest

from lighting_reference import lit, unit
from wgpu_renderer.geometry.buffers import Geometry, Vertices
from wgpu_renderer.geometry.records import make_records
from wgpu_renderer.geometry.transforms import column_major, orthographic
from wgpu_renderer.gpu.commands import Clear, Draw
from wgpu_renderer.state.draw_state import DrawState
from wgpu_renderer.state.lighting import AMBIENT, BACK_SHIFT, DIFFUSE, EMISSION, SPECULAR, Light, Lighting, Style
from wgpu_renderer.state.look import CHOICES

CELLS, CELL = 16, 4  # each cell of 4x4 pixels has one triangle, and its pixel (1, 1) is judged
COUNT, SIDE = CELLS * CELLS, CELLS * CELL
WEIGHTS = np.array([0.25, 0.375, 0.375])  # of the corners, at that pixel's centre
MODELS = CHOICES["lighting"]


@pytest.fixture(scope="module")
def target(gpu):
    from wgpu_renderer.gpu.target import Target

    return Target(SIDE, SIDE)


class Triangles:
    """Half of them face away. Each has its own materials, and each corner its own depth, normal and colour."""

    def __init__(self, random):
        cells = np.stack(np.meshgrid(np.arange(CELLS), np.arange(CELLS)), axis=-1).reshape(-1, 1, 2)
        self.away = random.random(COUNT) < 0.5
        corners = np.where(self.away[:, None, None], [[0, 0], [0, 1], [1, 0]], [[0, 0], [1, 0], [0, 1]])
        depths = random.uniform(-4, -2, (COUNT, 1, 1)) + random.uniform(-0.2, 0.2, (COUNT, 3, 1))
        self.points = np.concatenate([(cells + corners) * 4 / CELLS - 2, depths], axis=2)
        self.normals = unit(random.normal(size=(COUNT, 1, 3)) + 0.3 * random.normal(size=(COUNT, 3, 3)))
        self.colors = random.random((COUNT, 3, 4))
        self.front, self.back = random.random((2, COUNT, 16)) * np.repeat([0.5, 1, 1, 0.1], 4)
        self.front[:, 11], self.back[:, 11] = random.choice([0, 0.5, 1, 5, 20, 60, 128, 270], (2, COUNT))

    def drawn(self, target, lighting, shading, normalize=False):
        vertices = Vertices.of(
            position=self.points.reshape(-1, 3),
            normal=self.normals.reshape(-1, 3),
            color=self.colors.reshape(-1, 4),
            record=np.repeat(np.arange(COUNT), 3),
        )
        records = make_records(np.tile(np.eye(4), (COUNT, 1, 1)), self.front, self.back)
        projection = column_major(orthographic(-2, 2, -2, 2, 1, 5))
        state = DrawState((0, 0, SIDE, SIDE), projection, shading=shading, lighting=lighting, normalize=normalize)
        geometry = Geometry(vertices, np.arange(3 * COUNT).reshape(-1, 3))
        target.execute([Clear((1.0, 0.0, 1.0, 0.0)), Draw(state, geometry, records)])
        return target.read_color()[1::CELL, 1::CELL].reshape(-1, 4)

    def _lit(self, lighting, points, normals, colors):
        away = (self.away & (lighting.sides == "two"))[:, None]
        materials = np.where(away, self.back, self.front)
        tracked = np.where(away, lighting.color_material >> BACK_SHIFT, lighting.color_material)
        for bit, at, size in ((AMBIENT, 0, 4), (DIFFUSE, 4, 4), (SPECULAR, 8, 3), (EMISSION, 12, 4)):
            materials[:, at : at + size] = np.where(tracked & bit, colors[:, :size], materials[:, at : at + size])
        return lit(lighting, materials, points, np.where(away, -normals, normals))

    def expected(self, lighting, shading):
        points, normals, colors = self.points, self.normals, self.colors
        if shading == "phong":
            return 255 * self._lit(lighting, WEIGHTS @ points, unit(WEIGHTS @ normals), WEIGHTS @ colors)
        if shading == "faceted":
            faces = unit(np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0]))
            return 255 * self._lit(lighting, points.mean(axis=1), faces, colors[:, 2])
        corners = np.stack([self._lit(lighting, points[:, i], normals[:, i], colors[:, i]) for i in range(3)], axis=1)
        return 255 * (corners[:, 2] if shading == "flat" else WEIGHTS @ corners)


def random_lighting(random, model, count, given, **settings):
    def color(most):
        return (*random.uniform(0, most, 3), 1.0)

    lights = []
    for index in range(count):
        place, w = random.normal(size=3) * 2, (0.0, 1.0, -2.0, 0.5)[index % 4]  # directional, point, two spots
        light = Light((*(place * (w or 1)), w), color(0.3 / count), color(2 / count**0.7), color(2 / count**0.7))
        if index % 4 != 3:  # a directional light must ignore it
            light = light._replace(attenuation=tuple(random.uniform(0.2, 1, 3) * (1, 0.2, 0.05)))
        if index % 4 >= 2:
            light = light._replace(
                spot_direction=tuple((0, 0, -3) - place),
                spot_cutoff=random.uniform(20, 90),
                spot_exponent=random.choice([0, 1.5, 10]),
            )
        lights.append(light)
    style = Style(model)
    if given:
        style = Style(model, random.random(), color(1)[:3], color(1)[:3], color(1)[:3], int(random.integers(1, 7)))
    return Lighting(tuple(lights), color(0.3), style=style, **settings)


SETUPS = {
    "4 lights": {"count": 4},
    "9 lights, local viewer, two-sided, colour material": {
        "count": 9,
        "local_viewer": True,
        "sides": "two",
        "color_material": AMBIENT | DIFFUSE | SPECULAR << BACK_SHIFT,
    },
}


def assert_matches(target, model, shading, setup, seeds=4):
    for seed in range(seeds):
        random = np.random.default_rng([seed, MODELS.index(model)])
        triangles, lighting = Triangles(random), random_lighting(random, model, given=seed % 2, **setup)
        expected = triangles.expected(lighting, shading)
        assert ((expected > 5) & (expected < 250)).mean() > 0.5, "clamping would hide faults"
        assert np.abs(triangles.drawn(target, lighting, shading) - expected).max() <= 2


@pytest.mark.parametrize("setup", SETUPS)
@pytest.mark.parametrize("shading", ["flat", "gouraud", "phong"])
@pytest.mark.parametrize("model", MODELS)
def test_model_matches_numpy(target, model, shading, setup):
    assert_matches(target, model, shading, SETUPS[setup])


@pytest.mark.parametrize("model", MODELS)
def test_face_normals_and_the_absolute_form(target, model):
    assert_matches(target, model, "faceted", {"count": 2, "sides": "absolute", "local_viewer": True})


def test_thirty_two_lights_and_emissive_colours(target):
    assert_matches(target, "blinn", "phong", {"count": 32, "color_material": EMISSION})


@pytest.mark.parametrize("normalize", [False, True])
def test_a_normals_length_counts_unless_it_is_normalised(target, normalize):
    random = np.random.default_rng(0)
    triangles, lighting = Triangles(random), random_lighting(random, "blinn", 4, False)
    at_unit_length = triangles.expected(lighting, "gouraud")
    triangles.normals *= random.uniform(0.5, 1.05, (COUNT, 3, 1))
    expected = at_unit_length if normalize else triangles.expected(lighting, "gouraud")
    assert np.abs(triangles.drawn(target, lighting, "gouraud", normalize) - expected).max() <= 2


@pytest.mark.parametrize("shading", ["gouraud", "phong"])
@pytest.mark.parametrize("model", MODELS)
def test_no_nan_in_degenerate_cases(target, model, shading):
    """A NaN would be stored as 0 or 255, where emission and dim lights leave neither."""
    random = np.random.default_rng(1)
    triangles = Triangles(random)
    awkward = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, -1], [1, 0, 1e-7], [1, 0, -1e-20]])
    triangles.normals = np.repeat(awkward[np.arange(COUNT) % len(awkward), None], 3, axis=1)
    triangles.front[:, 12:15] = 0.25
    triangles.front[::2, 11] = 0
    triangles.front[::5, 8:11] = 0
    lights = random_lighting(random, model, 4, False).lights
    dim = {"diffuse": (0.05, 0.05, 0.05, 1.0), "specular": (0.002, 0.002, 0.002, 1.0)}
    # Straight behind, so that there is no half-way vector, and at right angles to several of the normals.
    for direction in ((0.0, 0.0, -1.0, 0.0), (0.0, 0.0, 1.0, 0.0), (0.0, 1.0, 0.0, 0.0)):
        chosen = tuple(light._replace(**dim) for light in (lights[0]._replace(position=direction), *lights[1:]))
        lighting = Lighting(chosen, style=Style(model))
        drawn = triangles.drawn(target, lighting, shading)
        assert drawn[:, :3].min() >= 63 and drawn[:, :3].max() < 255
        assert np.abs(drawn - triangles.expected(lighting, shading)).max() <= 2


@pytest.mark.parametrize("model", MODELS)
def test_no_nan_where_no_light_arrives(target, model):
    random = np.random.default_rng(2)
    triangles, lighting = Triangles(random), random_lighting(random, model, 4, False)
    black = (0.0, 0.0, 0.0, 1.0)
    lighting = lighting._replace(lights=tuple(light._replace(diffuse=black) for light in lighting.lights))
    lighting = lighting._replace(style=Style(model, roughness=0.0))
    assert np.abs(triangles.drawn(target, lighting, "phong") - triangles.expected(lighting, "phong")).max() <= 2
