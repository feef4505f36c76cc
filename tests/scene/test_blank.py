"""A blank picture says why, and a sound one says nothing."""

import numpy as np
import pytest

import wgpu_renderer as wr
from scene_tools import SQUARE, paint
from wgpu_renderer.scene.overrides import override

pytestmark = [pytest.mark.usefixtures("gpu"), pytest.mark.filterwarnings("error::wgpu_renderer.RendererWarning")]

CLOUD = np.random.default_rng(0).uniform(-1, 1, (1500, 3))
STRAY = wr.Mesh.from_points(np.vstack([CLOUD, (300, 0, 0)]))
FRONT = wr.Camera(eye=(0, 0, 5))
AWAY = {"mesh": SQUARE, "rotation": (0, 180, 0), "material": {"cull": "back"}}


def render(camera, objects, **settings):
    return wr.Renderer(160, 120).render(wr.Scene(camera=camera, objects=objects, **settings))


@pytest.mark.parametrize(
    ("camera", "objects", "cause"),
    [
        (FRONT, [{"mesh": SQUARE, "material": {"opacity": 0}}], "everything is transparent"),
        (FRONT, [{"mesh": SQUARE, "material": {"opacity": 0.4, "alpha_cutoff": 0.5}}], "transparent"),
        (FRONT, [{"mesh": SQUARE, "material": {"texture": [[(255, 0, 0, 0)]]}}], "transparent"),
        (FRONT, [{"mesh": wr.Mesh.from_points(CLOUD, np.uint8([(255, 0, 0, 1)] * 1500))}], "transparent"),
        (FRONT, [AWAY], "culled"),
        (FRONT, [AWAY | {"scale": (-1, 1, 1)}], "culled"),
        (FRONT.replace(projection="orthographic"), [AWAY], "culled"),
        (FRONT, [{"mesh": "cube", "position": (0, 0, 9)}], "behind the camera .* convention"),
        (FRONT, [{"mesh": "cube", "position": (9, 0, 0)}], "out of view"),
        (FRONT.replace(far=2), [{"mesh": "cube"}], "far plane"),
        (FRONT.replace(near=7), [{"mesh": "cube"}], "near plane"),
        (FRONT, [AWAY, {"mesh": "cube", "position": (9, 0, 0)}], "culled.*, or out of view"),
        (FRONT, [{"mesh": wr.Mesh(np.full((3, 3), np.nan))}], "finite"),
        (wr.Camera(), [{"mesh": STRAY}], "a stray point or object lies 300 from"),
        (wr.Scene(objects=[wr.Node(STRAY)]).framed_camera(), [{"mesh": STRAY}], "stray"),
        (wr.Camera(), [{"mesh": "sphere"}, {"mesh": "cube", "position": (0, 500, 0)}], "stray"),
    ],
)
@pytest.mark.parametrize("background", [0.2, "transparent"])
def test_the_cause_is_named(camera, objects, cause, background):
    with pytest.warns(wr.RendererWarning, match=f"the picture is blank, or nearly so: .*{cause}") as caught:
        render(camera, objects, background=background)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("camera", "objects"),
    [
        (FRONT, []),
        (FRONT, [{"mesh": SQUARE, "scale": 50, "material": paint(1, cull="back")}]),
        (FRONT, [{"mesh": "sphere", "scale": 0.05, "material": {"cull": "back"}}, AWAY]),
        (wr.Camera(eye=(0, 0, 40)), [{"mesh": STRAY}]),
        (wr.Camera(), [{"mesh": "cylinder", "scale": (0.005, 1, 0.005)}]),
        (FRONT, [{"mesh": "sphere", "scale": 0.05}, {"mesh": SQUARE, "scale": 99, "position": (0, 0, -1)}]),
    ],
)
def test_a_plain_or_small_subject_is_no_fault(camera, objects):
    assert render(camera, objects).size == (160, 120)


@pytest.mark.parametrize("mode", ["linear", "exp", "exp2"])
def test_fog_is_named_when_it_hides_everything(mode):
    fog = wr.Fog(mode, density=1.0, end=3)
    with pytest.warns(wr.RendererWarning, match="everything is lost in the fog"):
        render(wr.Camera(eye=(0, 0, 8)), [{"mesh": "cube", "label": "a long and bright label"}], fog=fog)
    render(wr.Camera(eye=(0, 0, 1)), [{"mesh": "cube", "scale": 0.01}], fog=fog)


def test_a_standard_view_does_without_the_fog_of_another_camera():
    scene = wr.Scene(camera=FRONT, fog=wr.Fog("linear", end=8), objects=[wr.Node("cube", scale=(50, 1, 50))])
    override(scene, view="top")
    color = wr.Renderer(32, 32).render(scene).color
    assert color[16, 16, 0] > color[0, 0, 0] + 50
