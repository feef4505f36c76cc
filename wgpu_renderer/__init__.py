"""OpenGL's pipeline in WGSL. Public names are imported when they are first used."""

import importlib
from typing import TYPE_CHECKING, Any

from .errors import DeviceError, InputError, LimitError, RendererError, RendererWarning, UnsupportedError

if TYPE_CHECKING:
    from .explain.hints.offscreen import offscreen
    from .explain.history.asking import pixel_history
    from .frame import Frame
    from .geometry import shapes
    from .geometry.bsp import BspTree
    from .geometry.mesh import Mesh
    from .installing import install
    from .scene import materials
    from .scene.animation import Orbit, Spin
    from .scene.camera import Camera
    from .scene.content import MeshFile
    from .scene.depth import depth_precision
    from .scene.graph import Fog, Scene
    from .scene.light import Light
    from .scene.loading import load
    from .scene.material import Material, Silhouette
    from .scene.node import Node
    from .scene.renderer import Renderer
    from .scene.texture import Texture
    from .scene.volume import Volume
    from .viewer.opening import view

__version__ = "0.1.0"

__all__ = [
    "BspTree", "Camera", "DeviceError", "Fog", "Frame", "InputError", "Light", "LimitError", "Material", "Mesh",
    "MeshFile", "Node", "Orbit", "Renderer", "RendererError", "RendererWarning", "Scene", "Silhouette", "Spin",
    "Texture", "UnsupportedError", "Volume", "depth_precision", "install", "load", "materials", "offscreen",
    "pixel_history", "shapes", "view",
]  # fmt: skip

_MODULES = {"shapes": "geometry.shapes", "materials": "scene.materials"}
_HOMES = {
    "BspTree": "geometry.bsp",
    "Camera": "scene.camera",
    "Fog": "scene.graph",
    "Frame": "frame",
    "Light": "scene.light",
    "Material": "scene.material",
    "Mesh": "geometry.mesh",
    "MeshFile": "scene.content",
    "Node": "scene.node",
    "Orbit": "scene.animation",
    "Renderer": "scene.renderer",
    "Scene": "scene.graph",
    "Silhouette": "scene.material",
    "Spin": "scene.animation",
    "Texture": "scene.texture",
    "Volume": "scene.volume",
    "depth_precision": "scene.depth",
    "install": "installing",
    "load": "scene.loading",
    "offscreen": "explain.hints.offscreen",
    "pixel_history": "explain.history.asking",
    "view": "viewer.opening",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES and name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = importlib.import_module(f".{_MODULES.get(name) or _HOMES[name]}", __name__)
    globals()[name] = module if name in _MODULES else getattr(module, name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
