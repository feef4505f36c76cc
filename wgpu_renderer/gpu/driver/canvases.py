"""What we need of wgpu's and rendercanvas's canvas contexts, and they do not offer in public."""

from typing import Any


def capabilities(context: Any, adapter: Any) -> Any:
    """The formats and modes in which the adapter can present on the context's surface."""
    return context._get_capabilities(adapter)


def release(context: Any) -> None:
    """Free the surface now, so that the window can be given another."""
    context._release()


def leak_unpresented(context: Any) -> None:
    """On a lost device, freeing a texture that was not presented aborts, and so does freeing its surface."""
    own = getattr(context, "_wgpu_context", None) or context
    if getattr(own, "_surface_id", None) and own._texture:
        own._texture._internal = None
        own._texture = own._surface_id = None


def present_info(context: Any) -> Any:
    """rendercanvas's description of the window, and of how it is presented to."""
    return context._present_info


def wgpu_context(context: Any) -> Any:
    """wgpu's own context, with the surface, inside one of rendercanvas's that presents to the screen."""
    return context._wgpu_context
