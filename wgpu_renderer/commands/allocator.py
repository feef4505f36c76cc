"""Keeps glibc from handing memory back after each frame. The command line owns its process; the library leaves it be.

A software driver takes and frees tens of megabytes for every frame. Mapping them in again costs a fifth of its time.
"""

import ctypes
import os
import sys

_M_TRIM_THRESHOLD, _M_TOP_PAD, _M_MMAP_THRESHOLD = -1, -2, -3
_SETTINGS = {_M_TRIM_THRESHOLD: 128 << 20, _M_TOP_PAD: 64 << 20, _M_MMAP_THRESHOLD: 32 << 20}


def keep_freed_memory() -> None:
    if sys.platform != "linux" or any(name.startswith("MALLOC_") or name == "GLIBC_TUNABLES" for name in os.environ):
        return
    mallopt = getattr(ctypes.CDLL(None), "mallopt", None)  # musl has none
    if mallopt is not None:
        for setting in _SETTINGS.items():
            mallopt(*setting)
