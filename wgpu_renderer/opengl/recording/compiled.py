"""Loads the compiled recorder, if it was built from the source beside it. `module` is None in pure Python."""

import importlib
import os
import warnings
import zlib
from pathlib import Path
from typing import Any

from ...errors import RendererWarning

_SWITCH = "WGPU_RENDERER_PURE_PYTHON"


def _load() -> tuple[Any, str]:
    if os.environ.get(_SWITCH, "0") not in ("", "0"):
        return None, f"pure Python, as {_SWITCH} asks"
    try:
        found = importlib.import_module(f"{__package__}._compiled")
    except ModuleNotFoundError:
        return None, "pure Python: no compiler was found when the package was installed"
    except ImportError as error:
        trouble = f"cannot be loaded ({error})"
    else:
        source = Path(__file__).with_name("_compiled.c")  # a frozen application has none
        if not source.exists() or zlib.crc32(b"".join(source.read_bytes().split())) >> 1 == found.SOURCE_CHECKSUM:
            return found, "compiled"
        trouble = "is older than its source"
    advice = "install the package again, or run tools/build_recorder.py"
    warnings.warn(f"the compiled recorder {trouble}, so GL calls are slower: {advice}", RendererWarning, stacklevel=1)
    return None, f"pure Python: the compiled recorder {trouble}"


module, STATUS = _load()


def use_python_only(python_only: bool = True) -> None:
    """From now on, every GL call runs its Python definition. This is for tools that must see each call."""
    if module:
        module.set_on(not python_only)
