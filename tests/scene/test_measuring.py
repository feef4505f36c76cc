"""Metric depth, normals, ids and picking, against closed forms."""

import gc
import pickle

import numpy as np
import pytest
import trimesh

import wgpu_renderer as wr
from drivers import allowed
from scene_tools import SQUARE, front_scene, paint
from wgpu_renderer.geometry.transforms import rotation, translation, unit
from wgpu_renderer.gpu.passes import geometry_buffers

pytestmark = pytest.mark.usefixtures("gpu")

SIZE = 96, 72
K = np.array([[110.0, 3.0, 41.3], [0, 95.0, 39.8], [0, 0, 1]])
POSE = translation((0.4, 1.5, 4.0)) @ rotation(160, (1, 0.05, 0.1))
CAMERAS = {
    "calibrated": wr.Camera.from_intrinsics(K, SIZE, POSE),
    "perspective": wr.Camera(eye=(1, 2, 5)),
    "orthographic": wr.Camera(eye=(1, 2, 5), projection="orthographic", height=4),
}
each_camera = pytest.mark.parametrize("camera", CAMERAS.values(), ids=list(CAMERAS))
each_sampling = pytest.mark.parametrize("samples", [1, 4])


def rays(camera):
    """The origin of each pixel's ray, and its step for a unit of depth. Only K and the pose are used."""
    columns, rows = np.meshgrid(*map(np.arange, camera.size))
    through = np.stack([columns, rows, np.ones_like(rows)], axis=-1) @ np.linalg.inv(camera.intrinsics()).T
    axes, eye = camera.pose()[:3, :3], camera.pose()[:3, 3]
    if camera.projection == "perspective":
        return np.broadcast_to(eye, through.shape), through @ axes.T
    return eye + through[..., :2] @ axes[:, :2].T, np.broadcast_to(axes[:, 2], through.shape)


def on_square(camera, model):
    """Each ray's depth at SQUARE's plane, how far out on the square that is, and the normal towards the eye."""
    origins, steps = rays(camera)
    inverse = np.linalg.inv(model)
    starts, ways = origins @ inverse[:3, :3].T + inverse[:3, 3], steps @ inverse[:3, :3].T
    depth = -starts[..., 2] / ways[..., 2]
    reach = np.abs(starts + depth[..., None] * ways)[..., :2].max(axis=-1)
    return depth, np.where(depth > 0, reach, np.inf), -np.sign(ways[..., 2:]) * unit(inverse[2, :3])


def render(scene, size=(16, 16), **look):
    return wr.Renderer(*size).render(scene, **look)


@each_camera
@each_sampling
def test_squares_have_their_closed_form(camera, samples):
    scene = wr.Scene(camera=camera, samples=samples)
    scene.add(SQUARE, visible=False).add(SQUARE)
    floor = scene.add(SQUARE, rotation=(-88, 0, 0), position=(0, -1, 0), scale=30)
    group = scene.add(position=(0.2, 0, 0))
    away = group.add(SQUARE, "glass", rotation=(20, 130, 0), scale=(1, 0.7, 3))
    mirrored = scene.add(wr.Mesh(SQUARE.positions, SQUARE.faces), paint(1), rotation=(0, 30, 10), scale=(-0.8, 1, 1))
    frame = render(scene, SIZE)
    assert frame.nodes == list(scene.walk())

    models = [floor.transform(), group.transform() @ away.transform(), mirrored.transform()]
    depths, reaches, normals = map(np.array, zip(*(on_square(frame.camera, model) for model in models)))
    depths[(reaches > 1) | (depths < frame.camera.near)] = np.inf
    nearest, depth = depths.argmin(axis=0), depths.min(axis=0)
    hit, sure = np.isfinite(depth), (np.abs(reaches - 1) > 2e-3).all(axis=0)
    assert sure.mean() > 0.97 and all((nearest[hit] == index).sum() > 100 for index in range(3))
    assert (frame.metric_depth.dtype, frame.normals.dtype, frame.ids.dtype) == (np.float32, np.float32, np.int32)
    np.testing.assert_array_equal(frame.ids[sure], np.where(hit, np.array([2, 4, 5])[nearest], -1)[sure])
    np.testing.assert_allclose(frame.metric_depth[sure], np.where(hit, depth, 0)[sure], rtol=2e-5, atol=1e-5)
    normal = np.take_along_axis(normals, nearest[None, ..., None], axis=0)[0] * hit[..., None]
    np.testing.assert_allclose(frame.normals[sure], normal[sure], atol=1e-5)


@each_sampling
@pytest.mark.parametrize("convention", ["opencv", "opengl"])
def test_colours_are_projected_through_k(convention, samples):
    pose = POSE if convention == "opencv" else POSE * (1, -1, -1, 1)
    scene = wr.Scene(camera=wr.Camera.from_intrinsics(K, SIZE, pose, convention), background=0, samples=samples)
    angles = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    middle = np.array([0.31, -0.22, 3.0])
    rim = middle + 0.5 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    scene.add(wr.Mesh(rim, [(0, n, n + 1) for n in range(1, 63)]), paint(1), matrix=POSE)
    frame = render(scene, SIZE)
    for weights in frame.color[..., 0], frame.ids == 0:
        found = [np.average(places, weights=weights) for places in np.indices(weights.shape)[::-1]]
        np.testing.assert_allclose(found, (K @ middle / middle[2])[:2], atol=0.1)


@each_camera
def test_a_ball_has_smooth_normals_that_face_the_eye(camera):
    scene = wr.Scene(camera=camera)
    scene.add(wr.shapes.sphere(1, 96, 48))
    frame = render(scene, SIZE)
    origins, steps = rays(frame.camera)
    hit = frame.ids == 0
    points = (origins + steps * frame.metric_depth[..., None])[hit]
    np.testing.assert_allclose(np.linalg.norm(points, axis=1), 1, atol=2e-3)
    np.testing.assert_allclose(frame.normals[hit], points, atol=0.04)
    np.testing.assert_allclose(np.linalg.norm(frame.normals[hit], axis=1), 1, atol=1e-5)
    assert ((frame.normals * steps)[hit].sum(axis=1) < 0).all()


@pytest.mark.parametrize("shading", ["phong", "flat"])
def test_slivers_on_the_outline_of_a_dense_ball_stay_on_it(shading):
    scene = wr.Scene(camera=wr.Camera(eye=(0, 0, 4)), shading=shading, objects=[wr.Node(wr.shapes.sphere(1, 500, 250))])
    frame = render(scene, (200, 150))
    origins, steps = rays(frame.camera)
    hit = frame.ids == 0
    points = (origins + steps * frame.metric_depth[..., None])[hit]
    np.testing.assert_allclose(np.linalg.norm(points, axis=1), 1, atol=allowed(2e-4, 4e-3))
    np.testing.assert_allclose(frame.normals[hit], points, atol=allowed(0.03, 0.1))
    assert (hit != (frame.depth < 1)).sum() <= 2


@pytest.mark.parametrize("order", [1, -1])
def test_depth_does_not_depend_on_the_depth_buffer(order):
    scene = wr.Scene(camera=wr.Camera.from_intrinsics(K, SIZE, near=1e-3, far=1e5), depth_bits=16)
    for depth in (900.0, 900.002)[::order]:
        scene.add(SQUARE, position=(0, 0, depth), scale=2000, name=str(depth))
    frame = render(scene, SIZE)
    assert {frame.nodes[index].name for index in np.unique(frame.ids)} == {"900.0"}
    np.testing.assert_allclose(frame.metric_depth, 900, rtol=1e-6)


def test_a_fitted_near_plane_spares_what_is_close_in_a_vast_scene():
    scene = wr.Scene(camera=wr.Camera.from_intrinsics(K, SIZE))
    scene.add(SQUARE, position=(0, 0, 0.3), scale=0.05)
    scene.add(SQUARE, position=(0, 0, 5000), scale=5000)
    frame = render(scene, SIZE)
    np.testing.assert_allclose(frame.metric_depth[[40, 0], [41, 0]], (0.3, 5000), rtol=1e-6)


@pytest.mark.parametrize("suffix", ["obj", "ply", "stl", "glb"])
def test_pick_counts_a_files_triangles_as_it_has_them(suffix, tmp_path):
    ball = trimesh.creation.icosphere(1)
    ball.export(tmp_path / f"ball.{suffix}")
    frame = render(wr.load(tmp_path / f"ball.{suffix}"), (32, 32))
    for y, x in np.argwhere(frame.ids == 0)[::17]:
        hit = frame.pick(x, y)
        assert np.linalg.solve(ball.triangles[hit.face].T, hit.position).min() > -allowed(2e-3, 2e-2)


@pytest.mark.parametrize("settings", [{}, {"alpha_cutoff": 0.5}], ids=["blended", "cut out"])
def test_clear_texels_are_seen_through(settings):
    scene = front_scene()
    scene.add(SQUARE, position=(0, 0, -0.5))
    texels = [[(255, 0, 0, 0), (255, 0, 0, 255)], [(255, 0, 0, 60), (255, 0, 0, 200)]]
    scene.add(SQUARE, wr.Material(texture=wr.Texture(texels, filter="nearest"), **settings), position=(0, 0, 0.5))
    frame = render(scene)
    assert frame.ids[4::8, 4::8].tolist() == [[0, 1], [int(not settings), 1]]
    np.testing.assert_allclose(frame.metric_depth[4::8, 4::8], 2.5 - frame.ids[4::8, 4::8], rtol=1e-6)
    # The depth buffer has what hides all that is behind it.
    np.testing.assert_allclose(frame.depth[4::8, 4::8], [[0.75, 0.25], [0.75, 0.25 if settings else 0.75]], atol=1e-6)


@pytest.mark.parametrize("transparency", ["exact", "weighted", "sorted", "bsp", "submitted"])
@each_sampling
def test_an_overlay_that_lies_on_a_surface_shows(transparency, samples):
    scene = wr.Scene(camera=CAMERAS["perspective"], transparency=transparency, samples=samples)
    wall = scene.add(SQUARE, paint((1, 0, 0)), rotation=(-30, 40, 0), scale=2)
    wall.add(SQUARE, paint((0, 0, 1, 0.5)), rotation=(0, 0, 25), scale=0.4)  # in its plane, with other corners
    frame = render(scene, SIZE)
    inside = on_square(frame.camera, wall.transform() @ wall.objects[0].transform())[1] < 0.9
    assert inside.sum() > 200 and (frame.ids[inside] == 1).all()
    np.testing.assert_allclose(frame.color[inside] - (127.5, 0, 127.5, 255), 0, atol=1)


@pytest.mark.parametrize("look", [{}, {"shading": "flat"}, {"visibility": "bsp"}], ids=str)
def test_pick_gives_the_users_own_face(look):
    random = np.random.default_rng(0)
    ball = wr.shapes.sphere(1, 12, 6)
    faces = random.permutation(ball.faces)
    scene = wr.Scene(camera=CAMERAS["calibrated"])
    scene.add("cube", position=(0, 0, -3))
    node = scene.add(wr.Mesh(ball.positions, faces, face_colors=random.random((len(faces), 3))), rotation=(10, 20, 30))
    frame = render(scene, SIZE, **look)
    places = np.argwhere(frame.ids == 1)[::23]
    assert len(places) > 50 and frame.pick(0, 0) is None
    for y, x in places:
        hit = frame.pick(x, y)
        corners = ball.positions[faces[hit.face]] @ node.transform()[:3, :3].T
        shares = np.linalg.solve(corners.T, hit.position)
        assert hit.node is node and shares.min() > -2e-3 and shares.sum() == pytest.approx(1, abs=1e-4)
        assert hit.depth == frame.metric_depth[y, x] and hit.normal == pytest.approx(frame.normals[y, x], abs=1e-6)
        if look.get("shading"):
            assert hit.normal == pytest.approx(unit(np.cross(*(corners[1:] - corners[0]))), abs=1e-3)
    with pytest.raises(wr.InputError, match="outside the picture of 96x72"):
        frame.pick(-1, 0)


def test_points_and_lines_are_measured():
    scene = front_scene()
    scene.add(wr.Mesh.from_points([(-0.5, 0.5, 0.25), (0.5, 0.5, -0.25)]))
    scene.add(wr.Mesh([(-1, 0, 0), (0, 0, 0), (-1, -0.55, 0.5), (1, -0.55, 0.5)], [(0, 1), (2, 3)]))
    frame = render(scene)
    found = [(frame.nodes.index(hit.node), hit.face, hit.depth) for hit in map(frame.pick, (4, 12, 8), (4, 4, 12))]
    np.testing.assert_allclose(found, [(0, 0, 1.75), (0, 1, 2.25), (1, 1, 1.5)], rtol=1e-6)
    np.testing.assert_allclose(frame.normals[frame.ids >= 0] - (0, 0, 1), 0, atol=1e-6)


def test_every_instance_has_its_own_id(monkeypatch):
    monkeypatch.setattr(geometry_buffers, "_RECORDS_AT_ONCE", 500)
    monkeypatch.setattr(geometry_buffers, "_BATCH_BYTES", 1 << 17)
    scene = front_scene()
    for row, column in np.ndindex(40, 40):
        scene.add(SQUARE, position=((column - 19.5) / 20, (19.5 - row) / 20, 0), scale=0.02)
    np.testing.assert_array_equal(render(scene, (40, 40)).ids.ravel(), np.arange(1600))


def test_a_frame_stays_as_it_was_rendered():
    def made():
        scene = wr.Scene(camera=wr.Camera(orbit=40))
        scene.add("torus", spin=30).add("cube", "glass", scale=0.4)
        renderer = wr.Renderer(48, 32, cull="front")
        return scene, renderer, renderer.render(scene, 1.0)

    expected = made()[2]
    scene, renderer, frame = made()
    first = scene.objects[0]
    first.position, first.mesh, scene.camera.fov, scene.crease_angle = (9, 9, 9), "cone", 90, 0
    scene.remove(first.objects[0])
    renderer.render(scene)
    renderer.close()
    gc.collect()
    copy = pickle.loads(pickle.dumps(frame))
    assert frame.nodes[0] is first and set(np.unique(expected.ids)) == {-1, 0, 1}
    y, x = np.argwhere(expected.ids == 1)[0]
    for other in frame, copy, pickle.loads(pickle.dumps(expected)):
        np.testing.assert_array_equal(other.ids, expected.ids)
        np.testing.assert_allclose(other.metric_depth, expected.metric_depth, rtol=1e-5)
        np.testing.assert_allclose(other.normals, expected.normals, atol=1e-4)
        assert other.camera == expected.camera and other.pick(x, y)[:2] == (other.nodes[1], expected.pick(x, y).face)


def test_nothing_is_drawn_until_it_is_asked_for(monkeypatch):
    passes, read = [], geometry_buffers.read_geometry
    monkeypatch.setattr(geometry_buffers, "read_geometry", lambda *given: passes.append(1) or read(*given))
    frame = render(wr.Scene(objects=[wr.Node("cube")]))
    pickle.dumps(frame)
    assert frame.camera.far > frame.camera.near and not passes
    assert frame.metric_depth.any() and frame.ids.max() == 0 and len(passes) == 1


@each_camera
def test_a_frames_camera_gives_the_same_picture(camera):
    scene = wr.Scene(camera=camera.replace(orbit=25), objects=[wr.Node("teapot")])
    frame = wr.Renderer(*SIZE).render(scene, 2.0)
    again = render(scene, SIZE, camera=frame.camera)
    assert (np.abs(frame.color.astype(int) - again.color) > 2).mean() < 1e-3
    np.testing.assert_allclose(frame.camera.pose(), scene.camera.pose(time=2.0), atol=1e-12)


def test_an_empty_scene_and_a_bare_frame():
    frame = render(wr.Scene())
    assert (frame.ids == -1).all() and not frame.metric_depth.any() and not frame.normals.any()
    with pytest.raises(wr.RendererError, match="only color and depth"):
        wr.Frame(frame.color, frame.depth).pick(0, 0)


def test_a_fitted_near_plane_comes_no_closer_than_it_must():
    scene = wr.Scene(camera=wr.Camera(eye=(0, 0, 0), target=(0, 0, -1), fov=90))
    scene.add(SQUARE, position=(0, 0, -5000), scale=5000)
    usual = render(scene).camera.near
    small = scene.add(SQUARE, position=(0, 0, 0.1), scale=0.01)  # behind the eye
    assert usual > 4000 and render(scene).camera.near == pytest.approx(5.05, rel=0.01)
    small.position, small.scale, small.rotation = (0, -2, 0), 100, (90, 0, 0)  # a floor, first seen 2 ahead
    assert render(scene).camera.near == pytest.approx(2, rel=0.02)


def test_frames_that_were_pickled_apart_share_their_meshes_and_textures():
    random = np.random.default_rng(0)
    scene = wr.Scene()
    texture = wr.Texture(random.random((128, 128, 3)), mapping="object")
    node = scene.add(wr.Mesh(random.random((3000, 3))), wr.Material(texture=texture))
    stored = [pickle.dumps(render(scene))] * 2
    moved = node.mesh.positions.copy()
    moved[1, 1] += 1
    node.mesh = node.mesh.replace(positions=moved)
    first, second, third = (pickle.loads(each).nodes[0] for each in (*stored, pickle.dumps(render(scene))))
    assert first.mesh.positions is second.mesh.positions and np.array_equal(third.mesh.positions, moved)
    assert first.material.texture.image.texels is third.material.texture.image.texels


@pytest.mark.filterwarnings("ignore:.*left out 1 of")
def test_pick_counts_a_files_triangles_through_materials_doubles_and_broken_ones(tmp_path):
    ball = trimesh.creation.icosphere(1)
    faces = np.vstack([[(0, 1, len(ball.vertices))], ball.faces[::3, ::-1], ball.faces])
    lines = ["mtllib a.mtl", *(f"v {x} {y} {z}" for x, y, z in ball.vertices), "v nan 0 0"]
    lines += [f"usemtl m{index % 2}\nf {a} {b} {c}" for index, (a, b, c) in enumerate(faces + 1)]
    (tmp_path / "a.obj").write_text("\n".join(lines) + "\n")
    (tmp_path / "a.mtl").write_text("newmtl m0\nKd 1 0 0\nnewmtl m1\nKd 0 1 0\n")
    frame = pickle.loads(pickle.dumps(render(wr.load(tmp_path / "a.obj"), (32, 32))))
    hits = [frame.pick(x, y) for y, x in np.argwhere(frame.ids == 0)[::7]]
    assert len(hits) > 20 and min(hit.face for hit in hits) >= len(faces) - len(ball.faces)
    for hit in hits:
        assert np.linalg.solve(ball.vertices[faces[hit.face]].T, hit.position).min() > -allowed(2e-3, 2e-2)


def test_pick_in_a_trimesh_scene_names_the_instance_and_its_own_face():
    ball, things = trimesh.creation.icosphere(1), trimesh.Scene()
    things.add_geometry(ball, node_name="left", geom_name="ball", transform=translation((-1.5, 0, 0)))
    things.graph.update("right", matrix=translation((1.5, 0, 0)), geometry="ball")
    scene = wr.Scene()
    scene.add(things)
    frame = render(scene, (48, 32))
    hits = [frame.pick(x, y) for y, x in np.argwhere(frame.ids >= 0)[::11]]
    assert {hit.node.name for hit in hits} == {"left", "right"}
    for hit in hits:
        own = hit.position - things.graph[hit.node.name][0][:3, 3]
        assert np.linalg.solve(ball.triangles[hit.face].T, own).min() > -5e-3
