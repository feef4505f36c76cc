import numpy as np
import pytest

import wgpu_renderer as wr

SIDE = 160
MATT = wr.Material(diffuse=1)
# The floor's x and z under each pixel, for the camera of stage().
X, Z = np.meshgrid(*[(np.arange(SIDE) + 0.5) * 8 / SIDE - 4] * 2)
FLOOR, PIXEL = np.dstack([X, 0 * X, Z]), 8 / SIDE
SUN = (-1, 1, 0, 0)


def stage(*lights, scale=1.0, floor=8):
    """A floor seen from above, and the node that holds it."""
    camera = wr.Camera(eye=(0, 10 * scale, 0), up=(0, 0, -1), projection="orthographic", height=8 * scale)
    scene = wr.Scene(camera=camera, ambient=0, lights=[])
    world = scene.add(scale=scale, material=MATT, lights=list(lights))
    world.add(wr.shapes.plane(floor))
    return scene, world


def light_share(scene, channel=0, side=SIDE):
    """Each pixel's brightness over what it has with no shadows. 1 where that is too dark to tell."""
    renderer, lights = wr.Renderer(side, side), [light for light in scene.all_lights() if light.shadows]
    shadowed = renderer.render(scene).color[..., channel]
    for light in lights:
        light.shadows = False
    plain = renderer.render(scene).color[..., channel]
    for light in lights:
        light.shadows = True
    return np.where(plain > 40, shadowed / np.maximum(plain, 1), 1.0)


def clearance(light, centre, radius):
    """How far the ray from each point of the floor to the light passes outside a ball."""
    rays = np.subtract(light[:3], FLOOR * light[3])
    return np.linalg.norm(np.cross(centre - FLOOR, rays), axis=2) / np.linalg.norm(rays, axis=2) - radius


def assert_balls_shadow(share, light, centre=(0, 2, 0), radius=0.7):
    gap, floor = clearance(light, centre, radius), np.hypot(X - centre[0], Z - centre[2]) > radius + PIXEL
    assert (floor & (gap < 0)).sum() > 300
    assert share[floor & (gap < -PIXEL / 3)].max() == 0
    assert share[floor & (gap > PIXEL / 3)].min() > 0.97


@pytest.mark.parametrize(("scale", "floor"), [(1, 8), (1e-6, 8), (1e6, 8), (1, 2000)])
@pytest.mark.parametrize("position", [SUN, (-3, 7, 1, 1)])
def test_a_shadows_edge_is_where_geometry_puts_it(gpu, position, scale, floor):
    light = wr.Light(position, direction=(3, -7, -1), cutoff=90 if position[3] else 180, shadows=True)
    scene, world = stage(light, scale=scale, floor=floor)
    world.add(wr.shapes.sphere(0.7), position=(0, 2, 0))
    assert_balls_shadow(light_share(scene), position)


@pytest.mark.parametrize("count", [3, 6])
def test_each_light_has_its_own_shadow(gpu, count):
    places = [SUN, (1, 1, 0.3, 0), (0, 1, -1, 0)]
    lights = [wr.Light(place, diffuse=color, shadows=True) for place, color in zip(places, np.eye(3))]
    scene, world = stage(*[wr.Light((1, 2, 3, 0), diffuse=0, shadows=True) for _ in range(count - 3)], *lights)
    world.add(wr.shapes.sphere(0.7), position=(0, 2, 0))
    for channel, place in enumerate(places):
        assert_balls_shadow(light_share(scene, channel), place)


@pytest.mark.parametrize(("spot", "shading"), [(False, "phong"), (True, "phong"), (False, "flat")])
def test_a_convex_object_does_not_shadow_itself(gpu, spot, shading):
    random = np.random.default_rng(0)
    for mesh in (wr.shapes.sphere(), wr.shapes.cube(1.3), wr.shapes.cone(0.8, 1.5)):
        place = random.normal(size=3) * (1, 1, 0) + (0, 0, 0.5)
        place *= 5 / np.linalg.norm(place)
        light = wr.Light((*place, float(spot)), direction=-place, cutoff=40 if spot else 180, shadows=True)
        scene = wr.Scene(camera=wr.Camera(eye=(0, 0, 4)), lights=[light], ambient=0, shading=shading)
        scene.add(mesh, MATT, rotation=random.uniform(0, 90, 3))
        assert light_share(scene).min() > 0.97


@pytest.mark.parametrize("height", [0.2, 1, 4])
def test_no_gap_at_the_foot_of_a_box(gpu, height):
    scene, world = stage(wr.Light((-1, height, 0, 0), shadows=True))
    world.add(wr.shapes.cube(2), position=(0, 1, 0))
    share = light_share(scene)
    assert share[np.abs(Z) < 0.95][(X[np.abs(Z) < 0.95] > 1) & (X[np.abs(Z) < 0.95] < 1.4)].max() == 0
    assert share[X < 0.95].min() > 0.97


def card_shadow(material, floor=MATT, **settings):
    """The light that is left in the middle of a level card's shadow."""
    scene, world = stage(wr.Light(SUN, shadows=True))
    world.objects[0].material = floor
    world.add(wr.shapes.plane(2), material, position=(-2, 3, 0))
    for name, value in settings.items():
        setattr(scene, name, value)
    return light_share(scene)[65:95, 85:115]


@pytest.mark.parametrize(("opacity", "left"), [(1, 0), (0.75, 0.25), (0.5, 0.5), (0.3, 0.75), (0.1, 1)])
def test_a_translucent_object_casts_a_lighter_shadow(gpu, opacity, left):
    assert np.abs(card_shadow(MATT.replace(opacity=opacity)) - left).max() < 0.02


def test_a_cut_out_texture_lets_light_through(gpu):
    half_clear = wr.Texture(np.array([[[255] * 4, [0] * 4]], np.uint8), filter="nearest")
    share = card_shadow(MATT.replace(texture=half_clear, alpha_cutoff=0.5))
    assert (share[:, :14] == 0).all() and (share[:, 16:] == 1).all()


def test_casts_shadow_false_still_receives(gpu):
    passive = MATT.replace(casts_shadow=False)
    assert (card_shadow(passive) == 1).all()
    assert (card_shadow(MATT, floor=passive) == 0).all()


@pytest.mark.parametrize("settings", [{"samples": 4}, {"shading": "gouraud"}, {"lighting": "toon"}, {"silhouette": 2}])
def test_shadows_go_with_other_settings(gpu, settings):
    assert (card_shadow(MATT, **settings) == 0).all()


def test_goochs_shadows_are_cool_and_not_black(gpu):
    share = card_shadow(MATT, lighting="gooch", warm=1, cool=0)
    assert np.abs(share - (1 - 0.5**0.5) / (1 + 0.5**0.5)).max() < 0.02


@pytest.mark.parametrize(
    "light",
    [
        wr.Light((0, 5, 0), direction=(0, 1, 0), cutoff=30, shadows=True),  # turned away from everything
        wr.Light((0, 5, 0), direction=(0, -1, 0), cutoff=0, shadows=True),
        wr.Light((0, 0, 0), direction=(1, 0, 0), cutoff=90, shadows=True),  # in the floor
        wr.Light((1, 0, 0, 0), shadows=True),  # along the floor
    ],
)
def test_lights_that_can_cast_nothing(gpu, light):
    scene, world = stage(light, wr.Light((0, 1, 0, 0)))
    world.add(wr.shapes.cube(), scale=0, position=(0, 1, 0))
    assert (light_share(scene) == 1).all()


@pytest.mark.parametrize("lit", [False, True])
def test_a_lamp_that_glows_does_not_block_its_own_light(gpu, lit):
    position = (-5, 7, 1, 1)
    scene, world = stage(wr.Light(position, direction=(5, -7, -1), cutoff=60, shadows=True))
    ball, material = wr.shapes.sphere(0.7), MATT.replace(lit=lit)
    world.add(ball, material, position=position[:3])
    world.add(ball, material, position=(0, 2, 0))
    if lit:
        assert np.median(light_share(scene)) == 0
    else:
        assert_balls_shadow(light_share(scene), position)
