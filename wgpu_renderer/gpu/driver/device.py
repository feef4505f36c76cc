"""The process's one device, and what is cached on it."""

import functools
import hashlib
import os
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np
import wgpu
from numpy.typing import NDArray

from ...errors import DeviceError
from ...output import writing
from ...resources import SHADERS
from . import loss
from .probing import prepare_instance, quiet_drivers
from .quick_types import quicken_type_lookups

DRIVER_ADVICE = (
    "On Debian or Ubuntu, `apt-get install mesa-vulkan-drivers` gives a driver that needs no GPU and no display "
    "(Fedora: mesa-vulkan-drivers; Arch: vulkan-swrast; Alpine: mesa-vulkan-swrast). "
    "On Windows or macOS, update the graphics driver or the system. "
    "VK_LOADER_DEBUG=error shows why a Vulkan driver that is installed does not load."
)
_ADAPTER_VARIABLES = "WGPU_BACKEND_TYPE", "WGPUPY_WGPU_ADAPTER_NAME", "VK_DRIVER_FILES", "VK_ICD_FILENAMES"

# WebGPU's defaults for the limits that the renderer comes near. It never uses more, whatever the adapter offers.
STORAGE_BINDING_BYTES = 128 << 20
MAX_WORKGROUPS = 65535
_DEFAULT_LIMITS = {
    "max-texture-dimension-1d": 8192, "max-texture-dimension-2d": 8192, "max-texture-dimension-3d": 2048,
    "max-texture-array-layers": 256, "max-bind-groups": 4, "max-bindings-per-bind-group": 1000,
    "max-dynamic-uniform-buffers-per-pipeline-layout": 8, "max-dynamic-storage-buffers-per-pipeline-layout": 4,
    "max-sampled-textures-per-shader-stage": 16, "max-samplers-per-shader-stage": 16,
    "max-storage-buffers-per-shader-stage": 8, "max-storage-textures-per-shader-stage": 4,
    "max-uniform-buffers-per-shader-stage": 12, "max-uniform-buffer-binding-size": 65536,
    "max-storage-buffer-binding-size": STORAGE_BINDING_BYTES, "max-buffer-size": 256 << 20,
    "max-vertex-buffers": 8, "max-vertex-attributes": 16, "max-vertex-buffer-array-stride": 2048,
    "max-inter-stage-shader-variables": 16, "max-color-attachments": 8, "max-color-attachment-bytes-per-sample": 32,
    "max-compute-workgroup-storage-size": 16384, "max-compute-invocations-per-workgroup": 256,
    "max-compute-workgroup-size-x": 256, "max-compute-workgroup-size-y": 256, "max-compute-workgroup-size-z": 64,
    "max-compute-workgroups-per-dimension": MAX_WORKGROUPS,
}  # fmt: skip
_NEEDED_LIMITS = (
    "max-texture-dimension-2d", "max-uniform-buffer-binding-size", "max-storage-buffer-binding-size",
    "max-storage-buffers-per-shader-stage", "max-compute-workgroups-per-dimension",
)  # fmt: skip

# Optional features. These change no picture: see overlap.py.
TIMESTAMP_FEATURES = ("timestamp-query", "timestamp-query-inside-passes")
# These serve programs' float textures and framebuffers, which have a fallback without them.
_FLOAT_FEATURES = ("float32-filterable", "float32-blendable")
_COLOR_BYTES, _VARYINGS = "max-color-attachment-bytes-per-sample", "max-inter-stage-shader-variables"

# wgpu's OpenGL backend panics when two threads want its context, so all GPU work takes turns.
lock = threading.RLock()
_owner: int | None = None
_forked = False

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def _after_fork() -> None:
    global _forked
    _forked = _owner is not None
    if _forked:
        # Releasing the parent's objects would wait for driver threads that the child does not have.
        for kind in vars(sys.modules["wgpu.backends.wgpu_native._api"]).values():
            if isinstance(kind, type) and "_release" in vars(kind):
                kind._release = lambda self: None  # type: ignore[attr-defined]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


_orphans: list[Any] = []
_finalize = wgpu.GPUObjectBase.__del__


def _finalize_in_turn(resource: Any, lock: Any = lock, orphans: Any = _orphans, finalize: Any = _finalize) -> None:
    """Freeing needs the context too, and the collector can run on any thread. It must not wait, so it leaves a note.

    The defaults outlive this module's globals when the interpreter shuts down.
    """
    if not lock.acquire(blocking=False):
        orphans.append(resource)
        return
    try:
        finalize(resource)
    finally:
        lock.release()


wgpu.GPUObjectBase.__del__ = _finalize_in_turn


def exclusive(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """For each way into this package: takes the lock, refuses a forked process, and words wgpu's errors as ours."""

    @functools.wraps(function)
    def guarded(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
        if _forked:
            raise DeviceError(
                "this process was forked from one that had used the GPU, and drivers do not survive a fork. "
                'Start workers with multiprocessing.get_context("spawn"), or before the first picture.'
            )
        with lock:
            try:
                return function(*args, **kwargs)
            except (wgpu.GPUError, DeviceError) as error:
                loss.check()  # which may be the true cause of any other error
                if isinstance(error, wgpu.GPUOutOfMemoryError):
                    raise DeviceError(f"the graphics device is out of memory: {error}") from None
                if isinstance(error, wgpu.GPUInternalError):
                    raise DeviceError(f"the graphics driver failed: {error}") from None
                raise
            finally:
                while _orphans:
                    _finalize(_orphans.pop())

    return guarded


@functools.cache
@exclusive
def get_adapter() -> Any:
    global _owner
    try:
        with quiet_drivers():
            quicken_type_lookups()
            prepare_instance()
            adapter = wgpu.gpu.request_adapter_sync(power_preference="high-performance")
    except (RuntimeError, ValueError) as error:
        asked = [f"{name}={os.environ[name]}" for name in _ADAPTER_VARIABLES if os.environ.get(name)]
        narrowed = f" for {' and '.join(asked)}" if asked else ""
        raise DeviceError(f"no graphics adapter was found{narrowed}. {DRIVER_ADVICE}") from error
    _owner = os.getpid()
    return adapter


@exclusive
def get_device() -> Any:
    return _request_device()


@functools.cache
def _request_device() -> Any:
    """A device with WebGPU's default limits, so that what runs here runs anywhere."""
    adapter = get_adapter()
    limits = {
        name: min(value, adapter.limits[name]) for name, value in _DEFAULT_LIMITS.items() if name in adapter.limits
    }
    for name in _NEEDED_LIMITS:
        if limits[name] < _DEFAULT_LIMITS[name]:
            shortfall = f"its {name} is {limits[name]}, and WebGPU promises {_DEFAULT_LIMITS[name]}"
            raise DeviceError(f"{adapter.summary} cannot be used: {shortfall}. {DRIVER_ADVICE}")
    limits |= {"min-uniform-buffer-offset-alignment": 256, "min-storage-buffer-offset-alignment": 256}
    limits[_COLOR_BYTES] = min(adapter.limits[_COLOR_BYTES], 128)  # a framebuffer that needs more is unsupported
    limits[_VARYINGS] = min(adapter.limits[_VARYINGS], 18)  # shading each sample takes up to two more
    is_lavapipe = is_llvmpipe() and (adapter_info()["backend_type"], adapter_info()["adapter_type"]) == (
        "Vulkan",
        "CPU",
    )
    features: tuple[str, ...] = (
        TIMESTAMP_FEATURES if is_lavapipe and adapter.features.issuperset(TIMESTAMP_FEATURES) else ()
    )
    features += tuple(name for name in _FLOAT_FEATURES if name in adapter.features)
    try:
        with quiet_drivers():
            device = adapter.request_device_sync(required_features=features, required_limits=limits)
    except RuntimeError as error:
        raise DeviceError(f"{adapter.summary} gave no device: {error}. {DRIVER_ADVICE}") from error
    loss.watch(device)
    return device


def adapter_info() -> dict[str, str]:
    """wgpu's description: "device", "backend_type", "adapter_type", "description" and more."""
    info = {name: str(value) for name, value in get_adapter().info.items()}
    return info | {"adapter_type": os.environ.get("WGPU_RENDERER_ADAPTER_TYPE") or info["adapter_type"]}


@functools.cache
def is_llvmpipe() -> bool:
    """Whether the driver is Mesa's software one, behind either backend. Wine's Direct3D only passes its name on."""
    return "llvmpipe" in adapter_info()["device"] and adapter_info()["backend_type"] in ("Vulkan", "OpenGL")


def shader_source(name: str) -> str:
    """A name that has a newline in it is generated source, and stands for itself."""
    return name if "\n" in name else _shader_file(name)


@functools.cache
def _shader_file(name: str) -> str:
    return (SHADERS / f"{name}.wgsl").read_text(encoding="utf-8")


@functools.lru_cache(maxsize=512)
def shader_module(*names: str, constants: tuple[tuple[str, Any], ...] = ()) -> Any:
    """Files of shaders/, joined with declarations of the constants. A directive must be in the first file."""
    declarations = "".join(f"const {name} = {_literal(value)};\n" for name, value in constants)
    code = "\n".join([*map(shader_source, names), declarations])
    if folder := os.environ.get("WGPU_RENDERER_DUMP_WGSL"):
        with writing(Path(folder, hashlib.sha256(code.encode()).hexdigest()[:16] + ".wgsl")) as file:
            file.write(code.encode())
    return get_device().create_shader_module(code=code)


def _literal(value: bool | int | tuple[int, ...]) -> str:
    if isinstance(value, tuple):
        return f"vec{len(value)}i{value}"
    return str(value).lower() if isinstance(value, bool) else f"{value}i"


_BINDINGS: dict[str, dict[str, Any]] = {
    "uniform": {"buffer": {"type": "uniform"}},
    "moving uniform": {"buffer": {"type": "uniform", "has_dynamic_offset": True}},
    "read": {"buffer": {"type": "read-only-storage"}},
    "write": {"buffer": {"type": "storage"}},
    "r32uint": {"storage_texture": {"access": "read-only", "format": "r32uint"}},
    "rg32uint": {"storage_texture": {"access": "read-only", "format": "rg32uint"}},
    "sampler": {"sampler": {"type": "filtering"}},
    "comparison": {"sampler": {"type": "comparison"}},
    "2d": {"texture": {"sample_type": "float", "view_dimension": "2d"}},
    "3d": {"texture": {"sample_type": "float", "view_dimension": "3d"}},
    "cube": {"texture": {"sample_type": "float", "view_dimension": "cube"}},
    "depth": {"texture": {"sample_type": "depth"}},
    "unfiltered": {"texture": {"sample_type": "unfilterable-float"}},
    "multisampled": {"texture": {"sample_type": "unfilterable-float", "multisampled": True}},
    "nearest": {"sampler": {"type": "non-filtering"}},
}
_BINDINGS |= {
    f"{sample_type} {dimension}": {"texture": {"sample_type": sample_type, "view_dimension": dimension}}
    for sample_type in ("float", "unfilterable-float", "depth", "sint", "uint")
    for dimension in ("2d", "2d-array", "3d", "cube")
}
VERTEX, FRAGMENT, COMPUTE = 1, 2, 4


@functools.cache
def group_layout(stages: int, *kinds: str | tuple[str, int] | None) -> Any:
    """A bind group layout with binding i of kind `kinds[i]`. A pair has its own stages, and None leaves a gap."""
    entries = []
    for binding, kind in enumerate(kinds):
        if kind is not None:
            name, visibility = (kind, stages) if isinstance(kind, str) else kind
            entries.append({"binding": binding, "visibility": visibility, **_BINDINGS[name]})
    return get_device().create_bind_group_layout(entries=entries)


def bind_group(layout: Any, *resources: Any) -> Any:
    """Resources are views, samplers, whole buffers, or (buffer, offset, size). None leaves a gap."""
    entries = []
    for binding, resource in enumerate(resources):
        if isinstance(resource, wgpu.GPUBuffer):
            resource = (resource, 0, resource.size)
        if isinstance(resource, tuple):
            resource = dict(zip(("buffer", "offset", "size"), resource))
        if resource is not None:
            entries.append({"binding": binding, "resource": resource})
    return get_device().create_bind_group(layout=layout, entries=entries)


@functools.cache
def pipeline_layout(*groups: Any) -> Any:
    return get_device().create_pipeline_layout(bind_group_layouts=list(groups))


@functools.lru_cache(maxsize=64)
def compute_pipeline(module: Any, *groups: Any, entry: str = "main") -> Any:
    stage = {"module": module, "entry_point": entry}
    return get_device().create_compute_pipeline(layout=pipeline_layout(*groups), compute=stage)


def upload(data: NDArray[Any], usage: str) -> Any:
    """A new buffer that holds the array."""
    return get_device().create_buffer_with_data(data=np.ascontiguousarray(data), usage=usage)


class GrowingBuffer:
    """A buffer that is reused, and replaced when it is too small."""

    def __init__(self, usage: str) -> None:
        self.usage = usage
        self.buffer: Any = None

    def reserve(self, size: int) -> Any:
        if self.buffer is None or self.buffer.size < size:
            roomy = max(size, min(size + size // 4, STORAGE_BINDING_BYTES))
            self.buffer = get_device().create_buffer(size=-(-roomy // 256) * 256, usage=self.usage)
        return self.buffer
