"""A stack of triangles that is blended in compute passes must have the pixels that the rasteriser would give it."""

import numpy as np
import pytest

from needs import lacking
from wgpu_renderer.geometry import transforms
from wgpu_renderer.geometry.buffers import Geometry, Vertices
from wgpu_renderer.geometry.records import make_records
from wgpu_renderer.gpu import stacks
from wgpu_renderer.gpu.commands import Clear, Draw
from wgpu_renderer.gpu.target import Target
from wgpu_renderer.state.draw_state import DrawState
from wgpu_renderer.state.fragment import AlphaTest, Blend, Depth, Stencil
from wgpu_renderer.state.lighting import Light, Lighting
from wgpu_renderer.state.raster import Fog, Polygons
from wgpu_renderer.state.values import IDENTITY

WIDTH, HEIGHT = 150, 110
WHOLE = (0, 0, WIDTH, HEIGHT)
OVER = DrawState(WHOLE, blend=Blend())
IN_PIXELS = transforms.column_major(transforms.orthographic(0, WIDTH, 0, HEIGHT, -1, 1))


@pytest.fixture
def llvmpipe(gpu):
    if not stacks.is_llvmpipe():
        lacking("llvmpipe, the only driver on which stacks are looked for")


@pytest.fixture
def found(llvmpipe, monkeypatch):
    """The areas of the stacks that were blended. Every draw that can be one is taken for one, however small."""
    stacks_found, find = [], stacks.StackFinder.find

    def noting(finder, draw):
        stack = find(finder, draw)
        stacks_found.extend([stack] if stack else [])
        return stack

    monkeypatch.setattr(stacks, "_may_be_large", lambda *_: True)
    monkeypatch.setattr(stacks, "_FRAGMENT_COST", 1e9)
    monkeypatch.setattr(stacks.StackFinder, "find", noting)
    return stacks_found


@pytest.fixture
def differences(found, monkeypatch):
    """For each pixel, how many levels lie between the two routes."""

    def picture(draws, samples, size):
        target = Target(*size, samples)
        target.execute([Clear((0.9, 0.5, 0.2, 0.6)), *draws])
        return target.read_color().astype(int)

    def compare(*draws, samples=1, size=(WIDTH, HEIGHT)):
        found.clear()
        layered = picture(draws, samples, size)
        assert len(found) == len(draws)
        with monkeypatch.context() as patch:
            patch.setattr(stacks.StackFinder, "find", lambda *_: None)
            plain = picture(draws, samples, size)
        assert (plain != picture([], samples, size)).any(axis=2).sum() > 300
        return np.abs(layered - plain).max(axis=2)

    return compare


def scattered(seed, count=12, reach=1.0, flat=False, **more):
    random = np.random.default_rng(seed)
    colors = random.integers(0, 256, (count, 1 if flat else 3, 4)).repeat(3 if flat else 1, axis=1).reshape(-1, 4) / 255
    vertices = Vertices.of(position=random.uniform(-reach, reach, (3 * count, 3)) * (1, 1, 0.3), color=colors, **more)
    return Geometry(vertices, np.arange(3 * count).reshape(-1, 3))


def plainly(geometry, state=OVER):
    return Draw(state, geometry, make_records(IDENTITY))


def assert_nearly_equal(differences, edges=0.0):
    """A colour that is half-way between two levels may go either way. Clipping moves an edge by 1/256 of a pixel."""
    assert (differences > 2).mean() <= edges and (differences > 0).mean() < 0.03


@pytest.mark.parametrize("seed", range(10))
def test_every_factor_rounds_as_the_rasteriser_does(differences, seed):
    names = [stacks.FACTORS[(seed * step + shift) % 10] for step, shift in ((1, 0), (3, 5), (7, 1), (9, 4))]
    state = OVER._replace(blend=Blend(*names), color_mask=(15, 7, 13)[seed % 3])
    assert not differences(plainly(scattered(seed, flat=True), state)).any()


@pytest.mark.parametrize("factors", [("src-alpha", "one-minus-src-alpha"), ("src-alpha", "one"), ("one", "one")])
def test_the_usual_blend_functions(differences, factors):
    state = OVER._replace(blend=Blend(*factors, *factors))
    assert not differences(plainly(scattered(1, flat=True), state)).any()
    assert_nearly_equal(differences(plainly(scattered(2), state)))


@pytest.mark.parametrize("seed", range(6))
def test_edges_through_pixel_centres_have_one_owner(differences, seed):
    geometry = scattered(seed, 60, flat=True)
    geometry.vertices.data[:, :2] = np.random.default_rng(seed).integers(0, 9, (180, 2)) * 12 + seed % 2 * 0.5
    assert not differences(plainly(geometry, OVER._replace(projection=IN_PIXELS))).any()


def test_the_steep_colors_of_slivers_do_not_spill_into_other_channels(found):
    random = np.random.default_rng(0)
    starts, steps = random.integers(40, 70, (200, 1, 2)) + 0.5, random.integers(-3, 4, (200, 1, 2))
    places = starts + steps * np.array([[-12], [0], [12]]) + random.integers(-1, 2, (200, 3, 2)) / 256
    colors = np.tile([(1, 0, 0, 1), (0, 0, 1, 1), (1, 0, 0, 1)], (200, 1))
    geometry = Geometry(Vertices.of(position=places.reshape(-1, 2), color=colors), np.arange(600).reshape(-1, 3))
    target = Target(WIDTH, HEIGHT)
    target.execute([Clear((0, 0, 0, 1)), plainly(geometry, OVER._replace(projection=IN_PIXELS))])
    _, green, blue, alpha = target.read_color().T
    assert found and blue.any() and not green.any() and (alpha == 255).all()


def test_more_layers_than_one_round_holds(differences):
    geometry = scattered(3, 2 * stacks.MOST_LAYERS + 70, flat=True)
    geometry.vertices.data[:, 6] = 5 / 255
    assert not differences(plainly(geometry)._replace(first=9, count=len(geometry) - 20)).any()


@pytest.mark.parametrize("seed", range(6))
def test_viewports_scissors_culling_and_triangles_that_leave_the_picture(differences, seed):
    polygons = Polygons(("none", "back", "front")[seed % 3], front_is_ccw=seed < 3)
    state = OVER._replace(viewport=(-9 + 6 * seed, 7, 141, 130), scissor=(13, 2, 101, 90) if seed % 2 else None)
    draws = (plainly(scattered(seed + n, 20, reach=1.5), state._replace(polygons=polygons)) for n in (0, 10))
    assert_nearly_equal(differences(*draws), edges=0.002)


@pytest.mark.parametrize("shading", ["gouraud", "flat"])
def test_lit_instances(differences, shading):
    lens = transforms.column_major(transforms.orthographic(-1.5, 1.5, -1.5, 1.5, 0.5, 9))
    state = OVER._replace(projection=lens, shading=shading, lighting=Lighting((Light(),), color_material=2))
    views = [(transforms.translation((0, 0, -3)) @ transforms.rotation(n, (1, 2, 0))).T for n in range(0, 900, 3)]
    geometry = scattered(4, 2, normal=np.random.default_rng(0).uniform(0, 1, (6, 3)))
    geometry.vertices.data[:, -1] *= 0.2
    assert_nearly_equal(differences(Draw(state, geometry, make_records(views))), edges=0.001)


def test_vertices_with_their_own_records_and_four_samples(differences):
    geometry = scattered(5, reach=0.6, flat=True, record=np.arange(36) // 12)
    records = make_records([transforms.rotation(angle, (0, 0, 1)).T for angle in (0, 50, 100)])
    assert not differences(Draw(OVER, geometry, records), samples=4).any()


def test_edges_are_exact_in_the_largest_triangles(differences):
    state = OVER._replace(viewport=(0, 0, 3900, 2000), scissor=(3000, 1300, 300, 300))
    geometry = scattered(6, 16, flat=True)
    corners = geometry.vertices.data.reshape(16, 3, -1)
    corners[:, :, :2] = corners[:, :, :2] * 0.05 + [(-0.94, -0.94), (0.94, -0.94), (0.65, 0.5)]
    assert (differences(plainly(geometry, state), size=(3300, 1600)) > 0).sum() < 30


@pytest.mark.parametrize("scissor", [None, (5, 5, 100, 100)])
def test_a_clear_before_a_stack_is_rounded_alike_and_clears_depth_too(found, scissor):
    geometry = scattered(7, stacks.MOST_LAYERS + 9, reach=1.3)
    geometry.vertices.data[:, -1] = 0
    layered, plain = Target(WIDTH, HEIGHT), Target(WIDTH, HEIGHT)
    for color in np.linspace(0, 1, 21)[1:].reshape(5, 4).tolist():
        plain.execute([Clear(tuple(color), color[0])])
        layered.execute([Clear(tuple(color), color[0]), plainly(geometry, OVER._replace(scissor=scissor))])
        assert (layered.read_color() == plain.read_color()).all() and (layered.read_depth() == plain.read_depth()).all()
    assert found == [scissor or WHOLE] * 5


def covering(layers, z=0.0, reach=1.0):
    corners = np.tile([(-reach, -reach, z), (reach, -reach, z), (reach, reach, z), (-reach, reach, z)], (layers, 1))
    return Geometry(Vertices.of(position=corners), (4 * np.arange(layers)[:, None] + [0, 1, 2, 0, 2, 3]).reshape(-1, 3))


LARGE = OVER._replace(viewport=(0, 0, 800, 600))


@pytest.mark.parametrize(
    ("geometry", "changes"),
    [
        (covering(3), {}),
        (covering(900, reach=0.02), {}),
        (covering(20, z=1.5), {}),
        (covering(20, reach=9), {}),
        (covering(11_000), {}),
        (covering(20, z=-1.7), {"projection": transforms.column_major(transforms.perspective(90, 1, 1, 9))}),
        (covering(20, z=np.nan), {}),
        (covering(20, reach=np.inf), {}),
        (covering(20), {"scissor": (0, 0, 0, 0)}),
        (covering(20), {"viewport": (0, 0, 0, 600)}),
        (covering(20), {"viewport": (900, 0, 800, 600)}),
        (covering(20), {"depth": Depth(write=False)}),
        (covering(20), {"stencil": Stencil()}),
        (covering(20), {"fog": Fog()}),
        (covering(20), {"alpha_test": AlphaTest("less", 0.5)}),
        (covering(20), {"blend": Blend(equation="max")}),
        (covering(20), {"blend": Blend(source="constant")}),
        (covering(20), {"polygons": Polygons(back_mode="line")}),
        (covering(20), {"polygons": Polygons("front")}),
        (covering(20), {"polygons": Polygons("both")}),
    ],
)
def test_what_is_left_to_the_rasteriser(llvmpipe, geometry, changes):
    finder = stacks.StackFinder(LARGE.viewport)
    assert finder.find(plainly(covering(20), LARGE)) == LARGE.viewport
    assert finder.find(plainly(geometry, LARGE._replace(**changes))) is None


def test_a_range_may_reach_past_the_end(differences):
    assert not differences(plainly(scattered(8, 20, flat=True))._replace(first=5, count=99)).any()


def test_colors_half_way_between_levels_round_alike_in_every_layer(differences):
    geometry = scattered(9, 30)
    geometry.vertices.data[:, 3:] = 0.5, 0.3, 0.7, 0.1
    assert not differences(plainly(geometry, OVER._replace(blend=Blend(destination="one")))).any()


def test_a_program_gets_mesas_picture(mesa, found):
    mesa.same("""
        glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
        for turn in range(3):
            for layer in range(20):
                glRotatef(17, 0, 0, 1)
                glBegin(GL_POLYGON)
                for n in range(5):
                    glColor4f(n / 4, layer / 20, turn / 2, 0.1 + n / 20); glVertex2f(math.cos(n), math.sin(n) - 0.2)
                glEnd()
            glBegin(GL_LINES); glVertex2f(-1, turn / 3); glVertex2f(1, turn / 3); glEnd()
    """)
    assert len(found) == 3
