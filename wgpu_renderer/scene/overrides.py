"""What the options of `render` and `view` change in a scene that has been loaded."""

from typing import Any

from .camera import Camera
from .graph import Scene
from .light import RIGS


def standard_view(camera: Camera, side: str) -> Camera:
    """A camera with the same lens and up that frames the whole scene from a side, one of `state.look.SIDES`."""
    return camera.replace(side=side, eye=None, target=None, height=None, near=None, far=None, orbit=None)


def override(
    scene: Scene,
    up: str | None = None,
    background: Any = None,
    view: str | None = None,
    lights: str | None = None,
    labels: bool | None = None,
) -> None:
    """None leaves a setting as it is. `up` is "x", "y" or "z"."""
    if background is not None:
        scene.background = background
    if up is not None:
        scene.camera.up = [float(axis == up) for axis in "xyz"]
    if view is not None:
        if scene.camera.eye is not None:  # the fog suits that eye, and from afar would hide everything
            scene.fog = None
        scene.camera = standard_view(scene.camera, view)
    if lights is not None:
        scene.lights = RIGS[lights]()
    if labels is not None:
        scene.labels = labels
