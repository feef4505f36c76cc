"""GLU's version, extensions and error strings (GLU 1.3, chapters 2 and 8)."""

import functools
import json
from typing import Any

from ..base.arguments import to_array, to_int
from ..base.enums import DATA, GL, GLU
from ..base.errors import DESCRIPTIONS
from ..context.registry import export

_LATER_ERRORS = {
    GL.TABLE_TOO_LARGE: b"table too large",
    GL.INVALID_FRAMEBUFFER_OPERATION: b"invalid framebuffer operation",
}
_STRINGS = {GLU.VERSION: b"1.3", GLU.EXTENSIONS: b"GLU_EXT_nurbs_tessellator GLU_EXT_object_space_tess "}


@functools.cache
def _error_strings() -> dict[int, bytes]:
    own = {int(code): text.encode() for code, text in json.loads((DATA / "glu_errors.json").read_bytes()).items()}
    return DESCRIPTIONS | _LATER_ERRORS | own


@export()
def gluErrorString(error: int) -> bytes | None:
    return _error_strings().get(to_int(error))


@export()
def gluGetString(name: int) -> bytes | None:
    return _STRINGS.get(to_int(name))


@export()
def gluCheckExtension(extName: Any, extString: Any) -> int:
    name, names = (b"" if text is None else to_array(text, "u1").tobytes() for text in (extName, extString))
    return int(name in names.split())
