"""An animation for a scene that has none."""

from .animation import Orbit
from .graph import Scene

_SECONDS = 6.0


def make_turntable(scene: Scene) -> float:
    """Make the objects seem to turn once under the scene's lights, and return how many seconds that takes.

    It is the camera and the lights that move, so BSP trees stay valid.
    """
    camera, seconds = scene.camera, scene.duration or _SECONDS
    center = camera.target or (scene.bounds().mean(axis=0) if camera.eye is None else (0.0, 0.0, 0.0))
    camera.orbit = Orbit(-360 / seconds, camera.up, center)
    for light in scene.lights:
        if light.fixed_to != "camera":
            light.orbit = camera.orbit
    return seconds
