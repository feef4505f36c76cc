"""Small scenes whose pictures can be worked out by hand."""

import numpy as np

import wgpu_renderer as wr
from wgpu_renderer.cli import main

SQUARE = wr.Mesh(
    [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)],
    [(0, 1, 2), (0, 2, 3)],
    normals=[(0, 0, 1)] * 4,
    texcoords=[(0, 0), (1, 0), (1, 1), (0, 1)],
)


def front_scene(**settings):
    """SQUARE fills the picture, and window depth is (1 - z) / 2."""
    camera = wr.Camera(eye=(0, 0, 2), projection="orthographic", height=2, near=1, far=3)
    return wr.Scene(**{"camera": camera, "background": 0, "ambient": 0, "lights": [wr.Light()], **settings})


def paint(color, **settings):
    return wr.Material(diffuse=color, lit=False, **settings)


def picture(scene, side=16, time=0.0, **look):
    return wr.Renderer(side, side).render(scene, time, **look).color.astype(int)


def middle(scene, **look):
    return picture(scene, 15, **look)[7, 7]


def assert_levels(actual, fractions, within=1):
    np.testing.assert_allclose(
        np.asarray(actual)[..., : np.shape(fractions)[-1]], 255 * np.array(fractions), atol=within
    )


def command(*words):
    """The exit status."""
    try:
        return main([str(word) for word in words])
    except SystemExit as exit:
        return exit.code
