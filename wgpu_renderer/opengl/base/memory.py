"""Whether an address that a program gives can be read, so that a wrong one is a GL error and not a crash."""

import ctypes
import functools
import mmap
import sys
from collections.abc import Callable
from typing import Any

_MS_ASYNC = 1
_MEM_COMMIT, _PAGE_GUARD = 0x1000, 0x100
_READABLE = 0x02 | 0x04 | 0x08 | 0x20 | 0x40 | 0x80  # PAGE_READONLY, READWRITE and WRITECOPY, with or without EXECUTE


class Region(ctypes.Structure):
    """Windows' MEMORY_BASIC_INFORMATION. Its PartitionId lies in the padding after `first_protection`."""

    _fields_ = (
        ("start", ctypes.c_size_t), ("allocation", ctypes.c_size_t), ("first_protection", ctypes.c_uint32),
        ("size", ctypes.c_size_t), ("state", ctypes.c_uint32), ("protection", ctypes.c_uint32),
        ("kind", ctypes.c_uint32),
    )  # fmt: skip


@functools.cache
def _system_call() -> Any:
    if sys.platform == "win32":
        query = ctypes.WinDLL("kernel32").VirtualQuery
        query.argtypes, query.restype = (ctypes.c_void_p, ctypes.POINTER(Region), ctypes.c_size_t), ctypes.c_size_t
        return query
    msync = ctypes.CDLL(None).msync
    msync.argtypes = (ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int)
    return msync


def regions_are_readable(query: Callable[[int, Region, int], int], address: int, end: int) -> bool:
    """`query` is VirtualQuery, which describes one run of like pages at a time."""
    region = Region()
    while address < end:
        if not query(address, region, ctypes.sizeof(region)) or region.state != _MEM_COMMIT:
            return False
        if region.protection & _PAGE_GUARD or not region.protection & _READABLE:
            return False
        address = region.start + region.size
    return True


def is_mapped(address: int, size: int) -> bool:
    if address + size > 1 << 8 * ctypes.sizeof(ctypes.c_void_p):
        return False
    if sys.platform == "win32":
        return regions_are_readable(_system_call(), address, address + size)
    start = address - address % mmap.PAGESIZE
    return not _system_call()(start, address + size - start, _MS_ASYNC)
