"""Questions about state that has an index, such as a uniform buffer's binding (OpenGL 3.3, section 6.1.1)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..base.arguments import answer
from ..base.errors import look_up
from .context import Context
from .registry import command

_INDEXED: dict[int, Callable[[Context, int], Any]] = {}


def indexed(name: int, value: Callable[..., Any]) -> None:
    """`value` takes the context and the index."""
    _INDEXED[name] = value


def _publish(name: str, dtype: Any) -> None:
    @command(name, listed=False)
    def get_indexed(context: Context, target: int, index: int, data: Any = None) -> Any:
        value = look_up(target, _INDEXED)(context, index)
        return answer(np.not_equal(value, 0) if dtype is np.uint8 else value, dtype, data)


_publish("glGetBooleani_v", np.uint8)
_publish("glGetIntegeri_v", np.int32)
_publish("glGetInteger64i_v", np.int64)
