"""A vertex buffer that gives each corner its neighbours too, for lines, wide points and flat triangles. Needs no GPU.

Their shaders otherwise read vertices from storage, which costs llvmpipe more than all the rest of their work. Here a
corner's row holds the one or two vertices that it needs, and arrives as plain attributes.
"""

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry, Layout
from ..state.draw_state import DrawState

# At the end of a layout, it says that the geometry is small enough for this.
MAY_REPEAT = ("may repeat", 0)

_MOST_BYTES, _MOST_TRANSIENT_BYTES = 8 << 20, 2 << 20
_MOST_FLOATS = 64  # in sixteen attributes
# The vertices in the rows of a primitive's corners, and where a row has the primitive's corners and provoking vertex.
_ORDERS = {"points": [0] * 4, "lines": [0, 1] * 4, "triangles": [0, 2, 1, 2, 2, 2]}
_PLACES = {"points": "0u, 0u, 0u, 0u", "lines": "0u, 1u, 0u, 1u", "triangles": "0u, 0u, 0u, 1u"}


def may_repeat(state: DrawState, geometry: Geometry) -> bool:
    if geometry.topology == "triangles" and (state.shading != "flat" or state.shaders is not None):
        return False
    vertex = state.shaders.program.vertex if state.shaders is not None else None
    if vertex is not None and "gl_VertexID" in vertex.builtins and ("vertex_id", 1) not in geometry.vertices.layout:
        return False  # it is then the vertex's place in storage
    stride = geometry.vertices.data.shape[1]
    size = 4 * stride * len(_ORDERS[geometry.topology]) * len(geometry.indices)
    fits = 2 * stride <= _MOST_FLOATS and size <= (_MOST_TRANSIENT_BYTES if geometry.is_transient else _MOST_BYTES)
    return fits and geometry.adjacency is None


def rows(geometry: Geometry, corners: int) -> NDArray[np.float32]:
    """`corners` is 3 for points that are drawn as one triangle."""
    order = _ORDERS[geometry.topology][: 3 if corners == 3 and geometry.topology == "points" else None]
    return geometry.vertices.data.take(geometry.indices.take(order, axis=1), axis=0)


def layout_and_source(kind: str, stride: int) -> tuple[Layout, str]:
    """The rows' attributes, and the WGSL that goes with shaders/vertex/repeated.wgsl."""
    floats = stride * (1 if kind == "points" else 2)
    layout = tuple((f"words{at // 4}", min(floats - at, 4)) for at in range(0, floats, 4))
    members = "".join(f"    @location({place}) {name}: vec4f,\n" for place, (name, _) in enumerate(layout))
    copies = "".join(f"    words[{at}] = corner.words{at // 4}[{at % 4}];\n" for at in range(floats))
    return layout, (
        f"const PLACES = vec4u({_PLACES[kind]});\n"
        f"struct Corner {{\n    @builtin(vertex_index) index: u32,\n{members}}}\n"
        f"fn begin_corner(corner: Corner) -> u32 {{\n{copies}    return corner.index;\n}}\n"
    )
