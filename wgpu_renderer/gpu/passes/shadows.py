"""The pass that fills a shadow map."""

from collections.abc import Sequence

from ...state.lighting import ShadowMap
from ..batch import Call
from ..driver.native import RenderPass
from ..encoding import encode
from ..pipelines import Output
from ..surface import Surface
from ..textures import SHADOW_FORMAT, shadow_view

_DEPTH_ONLY = Output("output/depth_only", targets=())


def cast_shadows(surface: Surface, shadow_map: ShadowMap, calls: Sequence[Call]) -> None:
    """Clear the map and draw the calls' depths into it, once for all of the surface's samples."""
    with RenderPass(surface.encoder, [], shadow_view(shadow_map), depth=1.0) as render_pass:
        if calls:
            unshifted = surface.streams.group((0.0, 0.0), 0.0)
            encode(render_pass, calls, unshifted, (0, 0, shadow_map.side, shadow_map.side), SHADOW_FORMAT, _DEPTH_ONLY)
