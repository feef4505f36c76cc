"""Where drivers and backends differ. Code outside this folder asks these questions, and never for an adapter's name."""

import functools
import os

from .device import adapter_info, get_device, is_llvmpipe


@functools.cache
def takes_llvmpipe_shortcuts() -> bool:
    """Whether to thin dense meshes and to draw large instances singly. Their gain was measured on llvmpipe alone."""
    return is_llvmpipe() and adapter_info()["adapter_type"] == "CPU"


@functools.cache
def copies_faster_than_it_clears() -> bool:
    """lavapipe clears pixel by pixel on all cores, and copies a texture as one block of memory on one core."""
    return takes_llvmpipe_shortcuts() and adapter_info()["backend_type"] == "Vulkan" and (os.cpu_count() or 1) <= 4


@functools.cache
def subpixel_steps() -> int:
    """The rasteriser snaps corners to at least so many places in a pixel. Vulkan and OpenGL promise only 16."""
    return 256 if is_llvmpipe() or adapter_info()["backend_type"] == "D3D12" else 16


def interpolates_unsnapped_corners() -> bool:
    """llvmpipe finds coverage from snapped corners, but interpolates between the given ones."""
    return is_llvmpipe()


def leaves_offset_out_of_fragment_depth() -> bool:
    """SwiftShader works out the polygon offset only for a draw that tests or writes depth."""
    return "SwiftShader" in adapter_info()["device"]


def may_present_on(platform: str) -> bool:
    """The OpenGL backend's EGL display is not a Linux window's, and configuring a surface there aborts."""
    return adapter_info()["backend_type"] != "OpenGL" or platform not in ("x11", "wayland")


def prefers_bitmaps() -> bool:
    """A software driver would only send a bitmap itself, and its swap chain is one more thing that can be lost."""
    return adapter_info()["adapter_type"] == "CPU"


@functools.cache
def has_linear_interpolation() -> bool:
    """OpenGL ES can interpolate only with perspective."""
    return adapter_info()["backend_type"] != "OpenGL"


@functools.cache
def has_two_word_storage_textures() -> bool:
    """Whether shaders may read rg32uint storage textures. That was tested on Vulkan alone."""
    return adapter_info()["backend_type"] == "Vulkan"


@functools.cache
def inverts_fragment_w() -> bool:
    """WebGPU gives a fragment 1/w in its position. Direct3D 12 gives w."""
    return adapter_info()["backend_type"] != "D3D12"


@functools.cache
def has_multisampled_textures() -> bool:
    """Whether shaders can read a multisampled attachment, as reading depth and exact transparency need.

    SwiftShader can, but a shader that runs for each sample does not get that sample's varyings and depth there.
    """
    return adapter_info()["backend_type"] != "OpenGL" and "SwiftShader" not in adapter_info()["device"]


@functools.cache
def has_float32_targets() -> bool:
    """Whether rgba32float can be drawn on, blended and filtered."""
    return bool(get_device().features.issuperset(("float32-filterable", "float32-blendable")))


def scissor_leaks_samples() -> bool:
    """With several samples, llvmpipe's scissor box starts half a pixel too far to the left and too low."""
    return is_llvmpipe()


def shades_less_with_late_tests() -> bool:
    """With several samples and an early depth test, llvmpipe shades even the empty half of a 4x4 block of pixels.

    Nor does it skip what fails that test. So a late test loses nothing, and saves up to a fifth on small triangles.
    """
    return takes_llvmpipe_shortcuts()


def divides_samples_by_central_w() -> bool:
    """llvmpipe takes a varying at a sample or a centroid, but corrects its perspective for the pixel's centre."""
    return is_llvmpipe()


def array_layers(width: int, height: int, layers: int) -> int:
    """How many layers an array texture must be given. The OpenGL backend guesses a texture's kind from its size."""
    is_mistaken = layers == 1 or (width == height and layers % 6 == 0)
    return layers + (is_mistaken and adapter_info()["backend_type"] == "OpenGL")


@functools.cache
def inlines_uniforms() -> bool:
    """lavapipe compiles a shader anew whenever a uniform that decides a branch is bound again, and leaks each one.

    It notices only uniforms that are loaded from constant offsets.
    """
    return adapter_info()["backend_type"] == "Vulkan" and is_llvmpipe()
