"""A scene in which nothing shines is drawn without highlights. Each way of shining must still get them."""

import pytest

import wgpu_renderer as wr

pytestmark = pytest.mark.usefixtures("gpu")

BLACK = wr.Material(diffuse=0)


@pytest.mark.parametrize(
    ("material", "settings"),
    [
        (BLACK.replace(specular=1), {}),
        (BLACK.replace(back=BLACK.replace(specular=1)), {"cull": "front", "sides": "two"}),
        (BLACK.replace(f0=0.5), {"lighting": "cook-torrance"}),
        (BLACK, {"lighting": "cook-torrance", "f0": 0.5}),
    ],
)
def test_one_thing_that_shines_is_enough(material, settings):
    scene = wr.Scene(background=(0, 0, 0.5), lights=[wr.Light(fixed_to="camera")], **settings)
    scene.add(wr.shapes.sphere(0.1), BLACK, position=(1.2, 0, 0))
    scene.add(wr.shapes.sphere(), material)
    assert wr.Renderer(48, 48).render(scene).color[..., 0].max() > 100
