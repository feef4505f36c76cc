"""Which OpenGL this is: its strings, its version and its profile (OpenGL 3.3, section 6.1.5)."""

from ... import __version__
from ..base.enums import GL
from ..base.errors import bad_value, look_up, one_of
from ..base.variables import computed
from .context import Context
from .extensions import SUPPORTED
from .registry import command


def version_of(context: Context) -> tuple[int, int]:
    """Every call works in every context. The version only answers the program's request."""
    return (3, 3) if context.visual.version >= (3, 0) else (2, 1)


def _profile(context: Context) -> int:
    return GL.CONTEXT_CORE_PROFILE_BIT if context.visual.core else GL.CONTEXT_COMPATIBILITY_PROFILE_BIT


computed(GL.MAJOR_VERSION, lambda context: version_of(context)[0])
computed(GL.MINOR_VERSION, lambda context: version_of(context)[1])
computed(GL.CONTEXT_PROFILE_MASK, _profile)
computed(GL.CONTEXT_FLAGS, 0)
computed(GL.NUM_EXTENSIONS, len(SUPPORTED))


@command(listed=False)
def glGetString(context: Context, name: int) -> bytes | None:
    major, minor = version_of(context)
    strings = {
        GL.VENDOR: "wgpu-renderer",
        GL.RENDERER: "wgpu-renderer on {device} ({backend_type})",
        GL.VERSION: f"{major}.{minor} wgpu-renderer {__version__}",
        GL.EXTENSIONS: " ".join(SUPPORTED),
        GL.SHADING_LANGUAGE_VERSION: "3.30" if major == 3 else "1.20",
    }
    text = look_up(name, strings)
    if not context.has_buffers:
        return None
    from ...gpu.driver.device import adapter_info

    return text.format_map(adapter_info()).encode()


@command(listed=False)
def glGetStringi(context: Context, name: int, index: int) -> bytes:
    one_of(name, (GL.EXTENSIONS,))
    if not 0 <= index < len(SUPPORTED):
        raise bad_value(f"there are {len(SUPPORTED)} extensions, so none has the index {index}")
    return SUPPORTED[index].encode()
