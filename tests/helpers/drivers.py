"""How much a test may ask of the driver in use.

llvmpipe snaps corners to 1/256 pixel, as the Mesa that judges our pictures does. A conformant driver may snap to 1/16,
break ties on edges in another way, keep depths as floats, and filter textures with fewer bits. A test that means
nothing without llvmpipe's exact pixels has the mark `llvmpipe`, and skips on other drivers.
"""


def on_llvmpipe():
    from wgpu_renderer.gpu.driver.device import is_llvmpipe

    return is_llvmpipe()


def allowed(llvmpipe, others):
    """A tolerance."""
    return llvmpipe if on_llvmpipe() else others
