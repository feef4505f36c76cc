"""Intrinsics, poses and the standard views."""

import pickle

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer.geometry.transforms import rotation, translation
from wgpu_renderer.scene.overrides import override

K = np.array([[610.5, 0.4, 300.2], [0, 598.0, 251.7], [0, 0, 1]])
POSE = translation((1, -2, 3)) @ rotation(70, (1, 2, 3))


@pytest.mark.parametrize("convention", ["opencv", "opengl"])
def test_k_and_the_pose_come_back_from_files_and_pickles(convention, tmp_path):
    camera = wr.Camera.from_intrinsics(K, (640, 480), POSE, convention)
    wr.Scene(camera=camera).save(tmp_path / "saved.toml")
    text = f'[camera]\nK = {K.tolist()}\nsize = [640, 480]\npose = {POSE.tolist()}\nconvention = "{convention}"'
    (tmp_path / "written.toml").write_text(text)
    loaded = [wr.load(tmp_path / name).camera for name in ("saved.toml", "written.toml")]
    moved = wr.Camera.from_intrinsics(K, (640, 480)).replace(pose=POSE, convention=convention)
    for other in camera, moved, pickle.loads(pickle.dumps(camera)), *loaded:
        assert other == camera
        np.testing.assert_allclose(other.intrinsics(), K, atol=1e-12)
        np.testing.assert_allclose(other.pose(convention), POSE, atol=1e-12)


def test_the_default_poses():
    forward = [wr.Camera.from_intrinsics(K, (8, 8), convention=name).target for name in ("opencv", "opengl")]
    assert forward == [(0, 0, 1), (0, 0, -1)]


def test_any_camera_has_a_k():
    assert wr.Camera(fov=90).intrinsics((200, 100)) == pytest.approx(
        np.array([[50, 0, 99.5], [0, 50, 49.5], [0, 0, 1]])
    )
    assert wr.Camera(projection="orthographic", height=4).intrinsics((200, 100))[0, 0] == 25
    half = wr.Camera.from_intrinsics(K, (640, 480)).intrinsics((320, 240))
    assert half[:2].ravel() == pytest.approx([305.25, 0.2, 149.85, 0, 299, 125.6])


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda: wr.Camera.from_intrinsics(K.T, (8, 8)), "K: must be .* is it transposed"),
        (lambda: wr.Camera.from_intrinsics(K * (1, -1, 1), (8, 8)), "K: fx and fy must be above 0"),
        (lambda: wr.Camera.from_intrinsics(K, (8, 0)), "size: 0 is out of range"),
        (lambda: wr.Camera.from_intrinsics(K, (8, 8), POSE.T), "pose: .* is it transposed"),
        (lambda: wr.Camera.from_intrinsics(K, (8, 8), POSE * (2, 2, 2, 1)), "pose: .* scales"),
        (lambda: wr.Camera.from_intrinsics(K, (8, 8), POSE * (1, -1, 1, 1)), "pose: .* mirrors"),
        (lambda: wr.Camera.from_intrinsics(K, (8, 8), POSE, "opncv"), 'convention: .* did you mean "opencv"'),
        (lambda: wr.Camera(K=K), "K needs the size"),
        (lambda: wr.Camera.of({"pose": POSE, "eye": (1, 2, 3)}), 'both "eye" and a pose'),
        (lambda: wr.Camera().pose(), "no eye"),
        (lambda: wr.Camera().intrinsics(), "no size"),
    ],
)
def test_mistakes_are_named(use, message):
    with pytest.raises(wr.InputError, match=message):
        use()


def test_a_picture_of_another_shape_warns(gpu):
    scene = wr.Scene(camera=wr.Camera(K=K, size=(640, 480)), objects=[wr.Node("cube")])
    with pytest.warns(wr.RendererWarning, match="for pictures of 640x480, and this one is 48x48"):
        frame = wr.Renderer(48, 48).render(scene)
    assert frame.camera.intrinsics()[0, 0] == pytest.approx(61.05)
    assert (frame.ids == 0).mean() > 0.2 and (frame.ids[[0, -1]] < 0).all() and (frame.ids[:, [0, -1]] < 0).all()


@pytest.mark.parametrize(
    ("up", "view", "right", "back"),
    [
        ("y", "front", (1, 0, 0), (0, 0, 1)),
        ("y", "back", (-1, 0, 0), (0, 0, -1)),
        ("y", "left", (0, 0, 1), (-1, 0, 0)),
        ("y", "right", (0, 0, -1), (1, 0, 0)),
        ("y", "top", (1, 0, 0), (0, 1, 0)),
        ("y", "bottom", (1, 0, 0), (0, -1, 0)),
        ("y", "iso", np.array((1, 0, -1)) / 2**0.5, np.ones(3) / 3**0.5),
        ("z", "front", (1, 0, 0), (0, -1, 0)),
        ("z", "top", (1, 0, 0), (0, 0, 1)),
    ],
)
def test_standard_views(up, view, right, back):
    scene = wr.Scene(camera=wr.Camera(eye=(5, 1, 2), far=1), objects=[wr.Node("cube", position=(300, 20, -7))])
    override(scene, up=up, view=view)
    np.testing.assert_allclose(scene.framed_camera().pose("opengl")[:3, [0, 2]].T, [right, back], atol=1e-5)
