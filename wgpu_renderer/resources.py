"""Finds the shaders and scenes, which lie beside the package in a checkout and inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE.parent if (_PACKAGE.parent / "shaders" / "common.wgsl").is_file() else _PACKAGE

SHADERS = _ROOT / "shaders"
SCENES = _ROOT / "scenes"
