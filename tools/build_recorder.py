"""Builds the compiled recorder. As a script, it builds it in place. Hatchling loads this file as its build hook.

Without a working compiler the package is built in pure Python, unless WGPU_RENDERER_MUST_COMPILE is set.
"""

import os
import shutil
import sys
import sysconfig
import tempfile
import zlib
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent.parent
FOLDER = "wgpu_renderer/opengl/recording"
SOURCE = ROOT / FOLDER / "_compiled.c"


def build(folder: Path) -> Path:
    """The extension, made in the given folder."""
    from setuptools import Distribution, Extension

    checksum = zlib.crc32(b"".join(SOURCE.read_bytes().split())) >> 1  # as in recording/compiled.py
    macros: Any = [("SOURCE_CHECKSUM", str(checksum))]
    libraries = [] if sys.platform == "win32" else ["m"]
    extension = Extension("_compiled", [str(SOURCE)], define_macros=macros, libraries=libraries, py_limited_api=True)
    command: Any = Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
    command.build_lib = command.build_temp = str(folder)
    command.ensure_finalized()
    command.run()
    return Path(command.get_ext_fullpath("_compiled"))


def build_in_place() -> None:
    with tempfile.TemporaryDirectory() as folder:
        built = build(Path(folder))
        target = SOURCE.with_name(built.name)
        target.unlink(missing_ok=True)  # a running process may have the old one mapped
        shutil.copy(built, target)


class RecorderHook(BuildHookInterface):
    folder: Path | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if os.environ.get("WGPU_RENDERER_PURE_PYTHON", "0") not in ("", "0"):
            return
        try:
            if sys.implementation.name != "cpython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
                raise RuntimeError("this interpreter has no stable ABI")
            if version == "editable":
                return build_in_place()
            self.folder = Path(tempfile.mkdtemp())
            built = build(self.folder)
        except Exception as error:
            if os.environ.get("WGPU_RENDERER_MUST_COMPILE"):
                raise
            return self.app.display_warning(f"The recorder was not compiled, so GL calls will be slower: {error}")
        build_data["force_include"][str(built)] = f"{FOLDER}/{built.name}"
        build_data["pure_python"] = False
        build_data["tag"] = f"cp311-abi3-{_platform_tag()}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.folder:
            shutil.rmtree(self.folder, ignore_errors=True)


def _platform_tag() -> str:
    """On macOS, cibuildwheel names its architecture in _PYTHON_HOST_PLATFORM, which `get_platform` reads."""
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


if __name__ == "__main__":
    build_in_place()
