"""Camera moves, markers and material edits, which need no GPU."""

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer.scene.placement import Placement
from wgpu_renderer.viewer import navigation
from wgpu_renderer.viewer.editing import materials_in, replace_material
from wgpu_renderer.viewer.gl_calls import light_calls, material_calls
from wgpu_renderer.viewer.markers import Marker

BOUNDS = np.array([[-2.0] * 3, [2.0] * 3])
CAMERAS = [
    wr.Camera(eye=(1, 2, 6), target=(0.5, 0, 0)),
    wr.Camera(eye=(6, 2, 1), target=(0.5, 0, 0), up=(0, 0, 1), projection="orthographic", height=5),
    wr.Camera(eye=(0.5, 6, 0), target=(0.5, 0, 0), projection="orthographic"),
]


def on_screen(camera, point):
    """In picture heights from the middle."""
    view = camera.view(BOUNDS, 1.0)
    clip = view.projection @ view.matrix @ (*point, 1)
    return clip[:2] / clip[3] / 2


@pytest.mark.parametrize("camera", CAMERAS)
def test_panning_and_zooming_move_the_picture_by_what_was_asked(camera):
    panned = navigation.panned(camera, 0.1, -0.2)
    assert on_screen(panned, camera.target) == pytest.approx((0.1, -0.2))
    assert on_screen(navigation.zoomed(panned, 1.5, 4), camera.target) == pytest.approx((0.15, -0.3))


def test_orbiting_keeps_the_distance_and_stops_short_of_the_pole():
    camera = wr.Camera(eye=(0, 0, 5))
    assert navigation.orbited(camera, 90, 30).eye == pytest.approx((5 * 0.75**0.5, 2.5, 0))
    _, height, front = navigation.orbited(camera, 0, 500).eye
    assert height > 4.99 and front > 0
    assert navigation.orbited(wr.Camera(eye=(0, 5, 0)), 0, -90).eye == pytest.approx((0, 0, 5))


def test_zooming_has_ends_and_takes_a_stated_far_plane_along():
    camera = wr.Camera(eye=(0, 0, 5), near=1, far=8)
    assert navigation.zoomed(camera, 0.5, 4).far == pytest.approx(13)
    for factor in (1e-3, 1e3):
        for _ in range(200):
            camera = navigation.zoomed(camera, factor, 4)
        assert 1e-4 < camera.eye[2] < 1e5


def marker_of(scene, camera):
    return Marker(1, Placement(scene, 0.7).lights[0], camera.view(BOUNDS, 4 / 3), (400, 300), 1.0)


@pytest.mark.parametrize("camera", CAMERAS[:2])
@pytest.mark.parametrize("position", [(1, 0.5, -1, 1), (2, 1, -2, 2), (1, 2, 3, 0), (0, 0, 0, 1), (90, 90, 90, 1)])
@pytest.mark.parametrize("fixed_to", ["parent", "camera"])
def test_a_marker_goes_where_it_is_dragged(camera, position, fixed_to):
    light = wr.Light(position, fixed_to=fixed_to, orbit=40)
    scene = wr.Scene(objects=[wr.Node(position=(0.3, 0, 0), rotation=(10, 20, 30), scale=(1, 2, 1), lights=[light])])
    assert (np.abs(marker_of(scene, camera).place - (200, 150)) < (200, 150)).all()
    marker_of(scene, camera).move_to(np.array([120.0, 60.0]))
    marker_of(scene, camera).push(1.2)
    assert marker_of(scene, camera).place == pytest.approx((120, 60))
    assert bool(light.position[3]) == bool(position[3])


def test_editing_a_material_reaches_all_of_its_users_and_no_others(tmp_path):
    (tmp_path / "a.mtl").write_text("newmtl red\nKd 1 0 0\nnewmtl green\nKd 0 1 0\n")
    faces = "f 1 2 3\nusemtl red\nf 1 2 3\nusemtl green\nf 1 2 3\n"
    (tmp_path / "a.obj").write_text("mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n" + faces)
    for edited in range(4):
        scene = wr.Scene()
        scene.add(tmp_path / "a.obj", position=(1, 2, 3))
        scene.add("cube").add("cube")
        scene.add("cube", "brass").add("cube")
        before, old, new = Placement(scene, 0), materials_in(scene)[edited], wr.Material(diffuse=0.123)
        replace_material(scene, old, new)
        after = Placement(scene, 0)
        assert after.materials == [new if material is old else material for material in before.materials]
        assert np.array_equal(after.models, before.models)
        assert materials_in(scene)[edited] is new


def test_the_calls_give_opengl_the_same_values(gpu):
    from wgpu_renderer import gl

    light = wr.Light((1, 2, 3), diffuse=(1, 0.5, 0), cutoff=25, exponent=4, attenuation=(1, 0.25, 0))
    material = wr.Material(diffuse=(0.5, 0.25, 1), opacity=0.5, shininess=20, back=wr.Material(emission=0.75))
    with wr.offscreen(8, 8):
        exec(f"{light_calls(light, 2)}\n{material_calls(material)}", vars(gl).copy())
        assert gl.glIsEnabled(gl.GL_LIGHT2)
        assert list(gl.glGetLightfv(gl.GL_LIGHT2, gl.GL_POSITION)) == [1, 2, 3, 1]
        assert list(gl.glGetLightfv(gl.GL_LIGHT2, gl.GL_SPECULAR)) == [1, 0.5, 0, 1]
        assert gl.glGetLightfv(gl.GL_LIGHT2, gl.GL_SPOT_CUTOFF) == 25
        assert gl.glGetLightfv(gl.GL_LIGHT2, gl.GL_LINEAR_ATTENUATION) == 0.25
        assert list(gl.glGetMaterialfv(gl.GL_FRONT, gl.GL_DIFFUSE)) == [0.5, 0.25, 1, 0.5]
        assert list(gl.glGetMaterialfv(gl.GL_BACK, gl.GL_EMISSION)) == [0.75, 0.75, 0.75, 1]
