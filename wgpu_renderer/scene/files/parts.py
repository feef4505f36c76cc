"""What a mesh file holds, in plain values that know nothing of scenes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.mesh import Mesh
from ...geometry.transforms import Matrix4
from ...state.texture import Filter, Wrap

Rgb = tuple[float, float, float]
FaceNumbers = range | NDArray[np.uint32]  # for each face of a part, its place among the file's


class SurfaceTexture(NamedTuple):
    """A picture that modulates the lit colour. Parts that use the same picture share one `pixels` array."""

    pixels: NDArray[np.uint8]  # (height, width, 4), top row first
    wrap: tuple[Wrap, Wrap] = ("repeat", "repeat")
    filter: Filter = "linear"
    mipmaps: bool = True


class Surface(NamedTuple):
    """A material in fixed-function terms. Where the mesh has colours, they take the place of ambient and diffuse."""

    name: str = ""
    ambient: Rgb = (0.8, 0.8, 0.8)
    diffuse: Rgb = (0.8, 0.8, 0.8)
    specular: Rgb = (0.0, 0.0, 0.0)
    emission: Rgb = (0.0, 0.0, 0.0)
    shininess: float = 0.0  # 0 to 128
    opacity: float = 1.0  # already multiplied into the mesh's colours, if it has any
    texture: SurfaceTexture | None = None
    two_sided: bool = True  # False: the file asks for back faces to be culled
    lit: bool = True  # False: show the diffuse colour as it is
    emission_texture: SurfaceTexture | None = None  # added to the textured colour
    alpha_cutoff: float | None = None


class Part(NamedTuple):
    """Triangles always have normals; lines and points only if the file gives them. Instances share one `mesh`."""

    mesh: Mesh
    transform: Matrix4
    surface: Surface | None = None
    numbers: FaceNumbers | None = None
