"""`wgpu-renderer info`"""

import argparse
import importlib.metadata
import platform

from .. import __version__, limits
from ..resources import SCENES
from ..state.look import Look


def info(options: argparse.Namespace, look: Look) -> int:
    from ..gpu.driver.device import DRIVER_ADVICE, adapter_info, get_device
    from ..opengl.recording.compiled import STATUS

    _line("wgpu-renderer", __version__)
    _line("python", f"{platform.python_version()} on {platform.system()} {platform.machine()}")
    _line("wgpu", importlib.metadata.version("wgpu"))
    _line("GL call recorder", STATUS)
    _line("bundled scenes", SCENES)
    adapter = adapter_info()  # with none, its error says what to install
    get_device()
    _line("adapter", f"{adapter['device']} ({adapter['adapter_type']})")
    _line("backend", adapter["backend_type"])
    _line("driver", adapter.get("description") or "not named")
    print("limits")
    for name, value in vars(limits).items():
        if name.startswith("MAX_"):
            _line("  " + name.removeprefix("MAX_").lower().replace("_", " "), f"{value:,}")
    print("\nWGPU_BACKEND_TYPE (Vulkan, Metal, D3D12, OpenGL) and WGPUPY_WGPU_ADAPTER_NAME choose another adapter.")
    print(f"If a driver is missing: {DRIVER_ADVICE}")
    return 0


def _line(name: str, value: object) -> None:
    print(f"{name:22}{value}")
