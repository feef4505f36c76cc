"""Occlusion and timer queries, and conditional rendering (OpenGL 3.3, sections 2.14, 2.15, 4.1.7, 5.1 and 6.1.6)."""

import time
from typing import Any

import numpy as np

from ...errors import UnsupportedError
from ...state.fragment import SampleCounter
from ..base.arguments import answer, names_in, new_names
from ..base.enums import GL, describe
from ..base.errors import bad_operation, bad_value, look_up, one_of
from ..base.variables import computed, declare, part
from ..context.context import Context
from ..context.registry import command

_COUNTER_BITS = {GL.SAMPLES_PASSED: 32, GL.ANY_SAMPLES_PASSED: 1, GL.TIME_ELAPSED: 64}
_START = time.perf_counter_ns()

CONDITION = GL.QUERY_WAIT, "condition"  # None, unless rendering is conditional
declare(CONDITION, None, parts="tests")


class Query:
    def __init__(self, target: int) -> None:
        self.target = target
        self.counter = SampleCounter()
        self.nanoseconds = 0


class Queries:
    def __init__(self) -> None:
        self.by_name: dict[int, Query | None] = {}
        self.active: dict[int, int] = {}  # names, by target

    def occlusion(self) -> Query | None:
        return self.by_name.get(self.active.get(GL.SAMPLES_PASSED) or self.active.get(GL.ANY_SAMPLES_PASSED, 0))


@part("query")
def _query(context: Context) -> dict[str, Any]:
    query = context.own(Queries).occlusion()
    return {"counter": query and query.counter}


def _time_when_done(context: Context) -> int:
    """Timer queries read the clock once all that came before has been drawn."""
    if context.has_buffers:
        context.flush()
        context.target.read_depth((0, 0, 1, 1))  # a read is what waits
    return time.perf_counter_ns() - _START


computed(GL.TIMESTAMP, lambda context: time.perf_counter_ns() - _START)


def _checked(target: int) -> int:
    if target in (GL.PRIMITIVES_GENERATED, GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN):
        raise UnsupportedError(f"{describe(target)} belongs to transform feedback, which is not supported")
    return one_of(target, _COUNTER_BITS)


@command(listed=False)
def glGenQueries(context: Context, n: int, ids: Any = None) -> Any:
    names = new_names(context.own(Queries).by_name, n, ids)
    return np.atleast_1d(names) if ids is None else names  # unlike textures, one name comes in an array


@command(listed=False)
def glDeleteQueries(context: Context, n: Any, ids: Any = None) -> None:
    queries = context.own(Queries)
    for name in names_in(n, ids):
        if (query := queries.by_name.pop(name, None)) and queries.active.get(query.target) == name:
            del queries.active[query.target]
            context.touch("query")


@command(listed=False)
def glIsQuery(context: Context, id: int) -> int:
    return int(context.own(Queries).by_name.get(id) is not None)


def _renewed(queries: Queries, name: int, target: int) -> Query:
    old = queries.by_name.get(name)
    if not name or name in queries.active.values() or (old is not None and old.target != target):
        raise bad_operation(f"query {name} is active, or has another target" if name else "0 is not a query's name")
    query = queries.by_name[name] = Query(target)
    return query


@command()
def glBeginQuery(context: Context, target: int, id: int) -> None:
    queries = context.own(Queries)
    if _checked(target) in queries.active or (target != GL.TIME_ELAPSED and queries.occlusion()):
        raise bad_operation("a query is already active")
    query = _renewed(queries, id, target)
    if target == GL.TIME_ELAPSED:
        query.nanoseconds = -_time_when_done(context)
    queries.active[target] = id
    context.touch("query")


@command()
def glEndQuery(context: Context, target: int) -> None:
    queries = context.own(Queries)
    query = queries.by_name.get(queries.active.pop(_checked(target), 0))
    if query is None:
        raise bad_operation("no query is active")
    if target == GL.TIME_ELAPSED:
        query.nanoseconds += _time_when_done(context)
    context.touch("query")


@command()
def glQueryCounter(context: Context, id: int, target: int) -> None:
    _renewed(context.own(Queries), id, one_of(target, (GL.TIMESTAMP,))).nanoseconds = _time_when_done(context)


@command(listed=False)
def glGetQueryiv(context: Context, target: int, pname: int, params: Any = None) -> Any:
    bits = 64 if target == GL.TIMESTAMP else _COUNTER_BITS[_checked(target)]
    values = {GL.CURRENT_QUERY: context.own(Queries).active.get(target, 0), GL.QUERY_COUNTER_BITS: bits}
    return answer(look_up(pname, values), np.int32, params)


def _result(context: Context, name: int, pname: int) -> int:
    queries = context.own(Queries)
    query = queries.by_name.get(name)
    if query is None or name in queries.active.values():
        raise bad_operation(f"query {name} has not been ended")
    if one_of(pname, (GL.QUERY_RESULT, GL.QUERY_RESULT_AVAILABLE)) == GL.QUERY_RESULT_AVAILABLE:
        return 1
    if query.target in (GL.TIME_ELAPSED, GL.TIMESTAMP):
        return query.nanoseconds
    context.flush()
    count = context.target.count(query.counter)
    return count if query.target == GL.SAMPLES_PASSED else min(count, 1)


@command()
def glBeginConditionalRender(context: Context, id: int, mode: int) -> None:
    """Every mode waits for the query."""
    one_of(mode, (GL.QUERY_WAIT, GL.QUERY_NO_WAIT, GL.QUERY_BY_REGION_WAIT, GL.QUERY_BY_REGION_NO_WAIT))
    if context.values[CONDITION] is not None:
        raise bad_operation("rendering is conditional already")
    query = context.own(Queries).by_name.get(id)
    if query is None:
        raise bad_value(f"{id} is not a query")
    if query.target not in (GL.SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED):
        raise bad_operation(f"query {id} does not count samples")
    context.set(CONDITION, _result(context, id, GL.QUERY_RESULT) > 0)


@command()
def glEndConditionalRender(context: Context) -> None:
    if context.values[CONDITION] is None:
        raise bad_operation("rendering is not conditional")
    context.set(CONDITION, None)


def _publish_result(suffix: str, dtype: Any) -> None:
    @command(f"glGetQueryObject{suffix}v", listed=False)
    def get_result(context: Context, id: int, pname: int, params: Any = None) -> Any:
        return answer(min(_result(context, id, pname), np.iinfo(dtype).max), dtype, params)


for _suffix, _dtype in {"i": np.int32, "ui": np.uint32, "i64": np.int64, "ui64": np.uint64}.items():
    _publish_result(_suffix, _dtype)
