"""Notices that the device is lost, as after a driver's reset, and forgets what was on it so that another can be made.

Most of wgpu-native's calls report a lost device as an error, and some only log it. Others abort the process on any
error. So `check` comes before submitting, waiting, getting a mapped range and using a swap chain, and neither a lost
device nor a swap chain in the middle of a frame is released. docs/drivers.md says what still aborts.
"""

import collections
import functools
import sys
import weakref
from collections.abc import Callable
from typing import Any

import wgpu

from ...errors import DeviceError
from . import canvases

_PACKAGE = __name__.rsplit(".", 2)[0] + "."
_CACHED_FUNCTION: Any = type(functools.cache(int))
_CONTAINERS = weakref.WeakKeyDictionary, weakref.WeakValueDictionary, collections.deque

_watched: list[tuple[Any, Callable[[], None]]] = []  # the device in use, if there is one, with a call that tries it
canvas_contexts: weakref.WeakSet[Any] = weakref.WeakSet()  # those that we draw on


def lost_error() -> DeviceError:
    return DeviceError(
        "the graphics device was lost, with everything on it. A driver's reset, a lack of memory or a frame that takes "
        "too long can cause that. A new renderer, context or window will get a new device."
    )


def watch(device: Any) -> None:
    from wgpu.backends.wgpu_native._api import libf
    from wgpu.backends.wgpu_native._ffi import ffi

    buffer, data = device.create_buffer(size=4, usage="COPY_DST"), ffi.new("char[4]")

    def write_nothing() -> None:
        libf.wgpuQueueWriteBuffer(device.queue._internal, buffer._internal, 0, data, 0)

    _watched[:] = [(device, write_nothing)]


def is_lost(device: Any) -> bool:
    """Whether one of our devices has been found to be lost."""
    return not _watched or _watched[0][0] is not device


def check(device: Any = None) -> None:
    """Raises a DeviceError if the device in use is lost, or if `device` is an earlier one. Hold the lock."""
    if device is not None and is_lost(device):
        raise lost_error() from None
    try:
        for _, try_device in _watched:
            try_device()
    except wgpu.GPUError:
        lost, _ = _watched.pop()
        lost._release = lambda: None
        for context in canvas_contexts:
            canvases.leak_unpresented(context)
        _clear_caches()
        raise lost_error() from None


def _clear_caches() -> None:
    """Of every module in gpu/: the functools caches, and the weak dictionaries and deques that have private names."""
    for module in [module for name, module in sys.modules.copy().items() if name.startswith(_PACKAGE)]:
        for name, value in vars(module).copy().items():
            if isinstance(value, _CONTAINERS) and name.startswith("_"):
                value.clear()
            elif isinstance(value, _CACHED_FUNCTION):
                value.cache_clear()
