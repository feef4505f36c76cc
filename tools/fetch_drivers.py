"""Fetches other Vulkan drivers, and another WGSL compiler, into a cache folder. The system's own are left alone."""

import contextlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

MESA_VERSION, WEBGPU_VERSION = "26.2.3", "0.6.2"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "wgpu-renderer", "drivers")


class Unavailable(Exception):
    """This machine cannot fetch it."""


def _need(program: str) -> None:
    if shutil.which(program) is None:
        raise Unavailable(f"fetching it needs {program}")


@contextlib.contextmanager
def _filling(folder: Path) -> Iterator[None]:
    """A folder counts only once it is whole."""
    print(f"Fetching into {folder}", flush=True)
    shutil.rmtree(folder, ignore_errors=True)
    CACHE.mkdir(parents=True, exist_ok=True)
    try:
        yield
    except subprocess.CalledProcessError as error:
        raise Unavailable(f"{error.cmd[0]} could not fetch it") from None
    (folder / "whole").touch()


def swiftshader() -> Path:
    """The driver's manifest. Debian has it in Chromium's package, which is unpacked and not installed."""
    folder = CACHE / "swiftshader"
    if not (folder / "whole").exists():
        _need("apt-get")
        with _filling(folder), tempfile.TemporaryDirectory() as scratch:
            # With lists of our own, this needs no root, and the system's may be missing or old.
            Path(scratch, "lists", "partial").mkdir(parents=True)
            options = ["-qq", "-o", f"Dir::State::lists={scratch}/lists", "-o", f"Dir::Cache={scratch}"]
            subprocess.run(["apt-get", *options, "update"], check=False)  # one bad source does not spoil the rest
            if subprocess.run(["apt-get", *options, "download", "chromium-common"], cwd=scratch).returncode:
                raise Unavailable("Debian's package chromium-common could not be downloaded")
            subprocess.run(["dpkg-deb", "--extract", next(Path(scratch).glob("*.deb")), scratch], check=True)
            folder.mkdir()
            for name in ("libvk_swiftshader.so", "vk_swiftshader_icd.json"):
                shutil.copy(Path(scratch, "usr/lib/chromium", name), folder)
    return folder / "vk_swiftshader_icd.json"


def mesa() -> Path:
    """The manifest of conda-forge's lavapipe."""
    folder = CACHE / f"mesa-{MESA_VERSION}"
    if not (folder / "whole").exists():
        _need("micromamba")
        with _filling(folder):
            options = ["--yes", "--quiet", "--override-channels", "--channel", "conda-forge", "--prefix", str(folder)]
            subprocess.run(["micromamba", "create", *options, f"mesa-lavapipe={MESA_VERSION}"], check=True)
    return next(folder.glob("share/vulkan/icd.d/lvp_icd*.json"))


def tint() -> Path:
    """The entry of npm's `webgpu`, which is Dawn with its WGSL compiler."""
    folder = CACHE / f"webgpu-{WEBGPU_VERSION}"
    if not (folder / "whole").exists():
        _need("npm")
        with _filling(folder):
            options = ["--silent", "--ignore-scripts", "--prefix", str(folder)]
            subprocess.run(["npm", "install", *options, f"webgpu@{WEBGPU_VERSION}"], check=True)
    _need("node")
    return folder / "node_modules/webgpu/index.js"
