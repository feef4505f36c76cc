"""EGL's functions: one display and one device, with pbuffers and surfaceless contexts."""

import ctypes
import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from ...limits import MAX_PICTURE_SIDE
from ...opengl.base.errors import EGLError, checking
from ...opengl.context.current import current
from ..pane import MovableContext, Pane
from .egl_configs import CONFIGS, EGL, Config, matching, visual_of
from .handles import Handles, address_in, attributes, store

Thing = TypeVar("Thing")

EXTENSIONS = """EXT_client_extensions EXT_device_base EXT_device_enumeration EXT_device_query EXT_platform_base
    EXT_platform_device KHR_create_context KHR_no_config_context KHR_surfaceless_context MESA_platform_surfaceless"""
_STRINGS = {
    EGL.VENDOR: b"wgpu-renderer", EGL.VERSION: b"1.5", EGL.CLIENT_APIS: b"OpenGL",
    EGL.EXTENSIONS: " ".join(f"EGL_{name}" for name in EXTENSIONS.split()).encode(),
}  # fmt: skip


class _Context(MovableContext):
    config: Config
    nowhere: Pane | None = None  # for when it is current with no surface
    is_destroyed = False  # it lives on while it is current


class _Surface(Pane):
    config: Config


class _Failure(Exception):
    pass


_configs: Handles[Config] = Handles("EGLConfig")
_contexts: Handles[_Context] = Handles("EGLContext")
_surfaces: Handles[_Surface] = Handles("EGLSurface")
_displays: Handles[str] = Handles("EGLDisplay")
_devices: Handles[str] = Handles("EGLDeviceEXT")
DISPLAY, DEVICE = _displays.handle("display"), _devices.handle("device")
_thread = threading.local()
FUNCTIONS: dict[str, Any] = {}


def _egl(*aliases: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Publishes a function. None from it means success, and a failure is raised as PyOpenGL raises it."""

    def publish(function: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(function)
        def call(*arguments: Any, **keywords: Any) -> Any:
            try:
                result = function(*arguments, **keywords)
            except _Failure as failure:
                code, cause = failure.args
                if checking():
                    raise EGLError(code, 0, arguments, call, arguments, cause=cause) from None
                _thread.error = code
                return 0
            return 1 if result is None else result

        FUNCTIONS.update(dict.fromkeys((function.__name__, *aliases), call))
        return call

    return publish


def _find(handles: Handles[Thing], handle: Any, code: int) -> Thing:
    if (thing := handles.find(handle)) is None:
        raise _Failure(code, f"this is not an {handles.type.__name__.removesuffix('_pointer')}")
    return thing


def _current() -> _Context | None:
    return context if isinstance(context := current.chosen(), _Context) else None


@_egl("eglGetPlatformDisplay", "eglGetPlatformDisplayEXT")
def eglGetDisplay(*arguments: Any) -> Any:
    return DISPLAY


@_egl()
def eglInitialize(dpy: Any, major: Any = None, minor: Any = None) -> None:
    _find(_displays, dpy, EGL.BAD_DISPLAY)
    store(major, [1])
    store(minor, [5])


@_egl()
def eglQueryDevicesEXT(max_devices: int, devices: Any, num_devices: Any) -> None:
    store(devices, [address_in(DEVICE)][:max_devices], ctypes.c_void_p)
    store(num_devices, [1])


@_egl()
def eglGetConfigs(dpy: Any, configs: Any, config_size: int, num_config: Any) -> None:
    eglChooseConfig(dpy, None, configs, config_size, num_config)


@_egl()
def eglChooseConfig(dpy: Any, attrib_list: Any, configs: Any, config_size: int, num_config: Any) -> None:
    _find(_displays, dpy, EGL.BAD_DISPLAY)
    found = matching(attributes(attrib_list, EGL.NONE))[: None if configs is None else config_size]
    store(configs, (address_in(_configs.handle(each)) for each in found), ctypes.c_void_p)
    store(num_config, [len(found)])


@_egl()
def eglGetConfigAttrib(dpy: Any, config: Any, attribute: int, value: Any) -> None:
    store(value, [_find(_configs, _first(config), EGL.BAD_CONFIG).get(attribute, 0)])


def _first(config: Any) -> Any:
    return config[0] if isinstance(config, ctypes.Array) else config


@_egl()
def eglCreatePbufferSurface(dpy: Any, config: Any, attrib_list: Any) -> Any:
    asked, chosen = attributes(attrib_list, EGL.NONE), _find(_configs, _first(config), EGL.BAD_CONFIG)
    size = asked.get(EGL.WIDTH, 0), asked.get(EGL.HEIGHT, 0)
    if not 0 <= min(size) <= max(size) <= MAX_PICTURE_SIDE:
        raise _Failure(EGL.BAD_PARAMETER, f"a pbuffer's sides are from 0 to {MAX_PICTURE_SIDE}")
    surface = _Surface(size, visual_of(chosen))
    surface.config = chosen
    return _surfaces.handle(surface)


@_egl()
def eglQuerySurface(dpy: Any, surface: Any, attribute: int, value: Any) -> None:
    found = _find(_surfaces, surface, EGL.BAD_SURFACE)
    known = found.config | dict(zip((EGL.WIDTH, EGL.HEIGHT), found.context.size)) | {EGL.RENDER_BUFFER: EGL.BACK_BUFFER}
    store(value, [known.get(attribute, 0)])


@_egl()
def eglDestroySurface(dpy: Any, surface: Any) -> None:
    found = _find(_surfaces, surface, EGL.BAD_SURFACE)
    _surfaces.remove(surface)
    if not ((context := _current()) and context.pane is found):
        found.close()


@_egl()
def eglCreateContext(dpy: Any, config: Any, share_context: Any, attrib_list: Any) -> Any:
    chosen = _find(_configs, _first(config), EGL.BAD_CONFIG) if address_in(_first(config)) else CONFIGS[0]
    asked = attributes(attrib_list, EGL.NONE)
    version = asked.get(EGL.CONTEXT_MAJOR_VERSION, 1), asked.get(EGL.CONTEXT_MINOR_VERSION, 0)
    core = version >= (3, 2) and bool(asked.get(EGL.CONTEXT_OPENGL_PROFILE_MASK, 1) & 1)
    share = _find(_contexts, share_context, EGL.BAD_CONTEXT) if address_in(share_context) else None
    context = _Context(visual_of(chosen)._replace(version=version, core=core), share)
    context.config = chosen
    return _contexts.handle(context)


@_egl()
def eglQueryContext(dpy: Any, ctx: Any, attribute: int, value: Any) -> None:
    context = _find(_contexts, ctx, EGL.BAD_CONTEXT)
    known = {EGL.CONTEXT_CLIENT_TYPE: EGL.OPENGL_API, EGL.CONTEXT_CLIENT_VERSION: context.visual.version[0]}
    store(value, [(context.config | known | {EGL.RENDER_BUFFER: EGL.BACK_BUFFER}).get(attribute, 0)])


@_egl()
def eglDestroyContext(dpy: Any, ctx: Any) -> None:
    context = _find(_contexts, ctx, EGL.BAD_CONTEXT)
    _contexts.remove(ctx)
    context.is_destroyed = True
    if context is not _current():
        _free(context, None)


def _free(context: _Context, pane: Pane | None) -> None:
    """What was destroyed while it was current."""
    if isinstance(pane, _Surface) and pane not in _surfaces.things.values():
        pane.close()
    if context.is_destroyed:
        context.close()
        if context.nowhere is not None:
            context.nowhere.close()


@_egl()
def eglMakeCurrent(dpy: Any, draw: Any, read: Any, ctx: Any) -> None:
    before = _current()
    pane_before = before.pane if before else None
    if address_in(draw) != address_in(read):
        raise _Failure(EGL.BAD_MATCH, "wgpu-renderer reads from the surface that it draws on")
    if address_in(ctx):
        context = _find(_contexts, ctx, EGL.BAD_CONTEXT)
        if address_in(draw):
            context.use(_find(_surfaces, draw, EGL.BAD_SURFACE))
        else:
            context.nowhere = context.nowhere or Pane((1, 1), context.visual)
            context.use(context.nowhere, sets_viewport=False)
    elif before is not None:
        before.flush()
        before.release()
    if before is not None:
        _free(before, pane_before)


@_egl()
def eglReleaseThread() -> None:
    eglMakeCurrent(DISPLAY, None, None, None)


@_egl()
def eglTerminate(dpy: Any) -> None:
    """Each library in a process gets the same display, so what another has made is left alone."""
    _find(_displays, dpy, EGL.BAD_DISPLAY)


@_egl()
def eglSwapBuffers(dpy: Any, surface: Any) -> None:
    _find(_surfaces, surface, EGL.BAD_SURFACE).swap()


@_egl("eglWaitClient", "eglWaitNative", "eglSwapInterval")
def eglWaitGL(*arguments: Any) -> None:
    current.context.flush()


@_egl()
def eglBindAPI(api: int) -> None:
    if api not in (EGL.OPENGL_API, EGL.OPENGL_ES_API):
        raise _Failure(EGL.BAD_PARAMETER, "the API is not OpenGL")
    _thread.api = api


@_egl()
def eglQueryAPI() -> int:
    return int(getattr(_thread, "api", EGL.OPENGL_ES_API))


@_egl()
def eglGetError() -> int:
    return int(vars(_thread).pop("error", EGL.SUCCESS))


@_egl()
def eglQueryString(dpy: Any, name: int) -> bytes:
    if name not in _STRINGS:
        raise _Failure(EGL.BAD_PARAMETER, "there is no such string")
    return _STRINGS[name]


@_egl()
def eglGetCurrentContext() -> Any:
    return _contexts.handle(context if (context := _current()) and not context.is_destroyed else None)


@_egl()
def eglGetCurrentDisplay() -> Any:
    return DISPLAY if _current() else _displays.handle(None)


@_egl()
def eglGetCurrentSurface(readdraw: int) -> Any:
    pane = context.pane if (context := _current()) else None
    return _surfaces.handle(pane if isinstance(pane, _Surface) else None)


@_egl()
def eglQueryDisplayAttribEXT(dpy: Any, attribute: int, value: Any) -> None:
    if attribute != EGL.DEVICE_EXT:
        raise _Failure(EGL.BAD_ATTRIBUTE, "a display's only attribute is EGL_DEVICE_EXT")
    store(value, [address_in(DEVICE)], ctypes.c_void_p)
