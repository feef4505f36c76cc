"""How to run a program of each toolkit: under `run`, and as it is, on Mesa."""

import importlib.util
import sys
import sysconfig
from pathlib import Path

import numpy as np

from needs import lacking

BINDINGS = ("PyQt5", "PyQt6", "PySide6")
DEBIAN_PACKAGES = Path("/usr/lib/python3/dist-packages")
WX_PYTHON = Path(__file__).parents[2] / ".venv" / "wx" / "bin" / "python"


def need_installed(*names):
    """Without importing them, since two bindings of Qt cannot be in one process."""
    for name in names:
        if importlib.util.find_spec(name) is None:
            lacking(f"the package {name}")


def python_for(toolkit, folder):
    """An interpreter that has the toolkit, and variables for it."""
    if toolkit in BINDINGS:
        need_installed(toolkit)
        return sys.executable, {"BINDING": toolkit}
    if toolkit != "wx":
        need_installed("_tkinter", "pyopengltk")
        return sys.executable, {}
    quiet = {"NO_AT_BRIDGE": "1"}
    if importlib.util.find_spec("wx"):
        return sys.executable, quiet
    # PyPI has no wxPython wheels for Linux. Debian's package serves any Python of the version that it was built for.
    if (DEBIAN_PACKAGES / "wx" / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}").exists():
        (borrowed := folder / "borrowed").mkdir(exist_ok=True)
        for name in ("wx", "six.py"):
            if not (borrowed / name).is_symlink():
                (borrowed / name).symlink_to(DEBIAN_PACKAGES / name)
        return sys.executable, quiet | {"PYTHONPATH": str(borrowed)}
    if not WX_PYTHON.exists():
        lacking("wxPython")
    return str(WX_PYTHON), quiet


def hosted(python):
    return [python, "-m", "wgpu_renderer", "run"]


def differing(ours, theirs, levels=3):
    """The share of the pixels that differ by more than rounding does."""
    assert ours.shape[:2] == theirs.shape[:2]
    return float((np.abs(ours[..., :3].astype(int) - theirs[..., :3]).max(axis=-1) > levels).mean())
