"""Occlusion queries (OpenGL 1.5, sections 4.1.7 and 6.1.12)."""

from typing import Any

import numpy as np

from ...state.fragment import SampleCounter
from ..base.arguments import answer, names_in, new_names
from ..base.enums import GL
from ..base.errors import bad_operation, look_up, one_of
from ..base.variables import part
from ..context.context import Context
from ..context.registry import command


class Queries:
    def __init__(self) -> None:
        self.by_name: dict[int, SampleCounter | None] = {}
        self.active = 0


@part("query")
def _query(context: Context) -> dict[str, Any]:
    queries = context.own(Queries)
    return {"counter": queries.by_name.get(queries.active)}


def _activate(context: Context, name: int) -> None:
    context.own(Queries).active = name
    context.touch("query")


@command(listed=False)
def glGenQueries(context: Context, n: int, ids: Any = None) -> Any:
    names = new_names(context.own(Queries).by_name, n, ids)
    return np.atleast_1d(names) if ids is None else names  # unlike textures, one name comes in an array


@command(listed=False)
def glDeleteQueries(context: Context, n: Any, ids: Any = None) -> None:
    queries = context.own(Queries)
    for name in names_in(n, ids):
        queries.by_name.pop(name, None)
        if name == queries.active:
            _activate(context, 0)


@command(listed=False)
def glIsQuery(context: Context, id: int) -> int:
    return int(context.own(Queries).by_name.get(id) is not None)


@command()
def glBeginQuery(context: Context, target: int, id: int) -> None:
    queries = context.own(Queries)
    one_of(target, (GL.SAMPLES_PASSED,))
    if queries.active or not id:
        raise bad_operation("a query is already active" if id else "0 is not a query's name")
    queries.by_name[id] = SampleCounter()
    _activate(context, id)


@command()
def glEndQuery(context: Context, target: int) -> None:
    one_of(target, (GL.SAMPLES_PASSED,))
    if not context.own(Queries).active:
        raise bad_operation("no query is active")
    _activate(context, 0)


@command(listed=False)
def glGetQueryiv(context: Context, target: int, pname: int, params: Any = None) -> Any:
    one_of(target, (GL.SAMPLES_PASSED,))
    values = {GL.CURRENT_QUERY: context.own(Queries).active, GL.QUERY_COUNTER_BITS: 32}
    return answer(look_up(pname, values), np.int32, params)


def _result(context: Context, name: int, pname: int) -> int:
    queries = context.own(Queries)
    counter = queries.by_name.get(name)
    if counter is None or name == queries.active:
        raise bad_operation(f"query {name} has not been ended")
    if one_of(pname, (GL.QUERY_RESULT, GL.QUERY_RESULT_AVAILABLE)) == GL.QUERY_RESULT_AVAILABLE:
        return 1
    context.flush()
    return context.target.count(counter)


@command(listed=False)
def glGetQueryObjectiv(context: Context, id: int, pname: int, params: Any = None) -> Any:
    return answer(min(_result(context, id, pname), 0x7FFFFFFF), np.int32, params)


@command(listed=False)
def glGetQueryObjectuiv(context: Context, id: int, pname: int, params: Any = None) -> Any:
    return answer(min(_result(context, id, pname), 0xFFFFFFFF), np.uint32, params)
