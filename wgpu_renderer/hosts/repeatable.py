"""Makes a run repeatable: the program's own files get the frame clock for the time, and seeded random numbers.

Libraries keep the real modules, since their time-outs must go on running.
"""

import builtins
import functools
import itertools
import os
import random
import sys
import sysconfig
from collections.abc import Callable
from types import ModuleType
from typing import Any

from .clock import Clock
from .hooks import replace, when_imported

EPOCH = 1_704_103_800  # 2024-01-01 10:10:00 UTC
_UPTIME = 1000.0  # programs take a time of 0 for "not set"

Names = dict[str, Any]


def _time(real: Any, clock: Clock) -> Names:
    def reader(start: float) -> Callable[[], float]:
        return lambda: start + clock.now()

    def in_nanoseconds(start: float) -> Callable[[], int]:
        return lambda: int(start) * 10**9 + round(clock.now() * 1e9)

    def of_now(function: Any) -> Callable[..., Any]:
        return lambda seconds=None: function(EPOCH + clock.now() if seconds is None else seconds)

    def asctime(moment: Any = None) -> Any:
        return real.asctime(moment or names["localtime"]())

    def strftime(form: str, moment: Any = None) -> Any:
        return real.strftime(form, moment or names["localtime"]())

    starts = {"time": EPOCH, "monotonic": _UPTIME, "perf_counter": _UPTIME, "process_time": 0.0, "thread_time": 0.0}
    names: Names = {name: reader(start) for name, start in starts.items()}
    names |= {f"{name}_ns": in_nanoseconds(start) for name, start in starts.items()}
    names |= {name: of_now(getattr(real, name)) for name in ("localtime", "gmtime", "ctime")}
    return names | {"sleep": clock.sleep, "asctime": asctime, "strftime": strftime}


def _datetime(real: Any, clock: Clock) -> Names:
    def stand_in(kind: Any, **readers: Any) -> type:
        """A class that differs in its readers, and whose instances are the real class's."""

        class Same(type):
            def __instancecheck__(cls, value: Any) -> bool:
                return isinstance(value, kind) if cls is made else super().__instancecheck__(value)

            def __call__(cls, *arguments: Any, **keywords: Any) -> Any:
                return (kind if cls is made else super().__call__)(*arguments, **keywords)

        made = Same(kind.__name__, (kind,), {name: staticmethod(reader) for name, reader in readers.items()})
        return made

    def now(tz: Any = None) -> Any:
        return real.datetime.fromtimestamp(EPOCH + clock.now(), tz)

    return {
        "datetime": stand_in(real.datetime, now=now, today=now, utcnow=lambda: now(real.UTC).replace(tzinfo=None)),
        "date": stand_in(real.date, today=lambda: now().date()),
    }


def _random(real: Any, clock: Clock) -> Names:
    seeds = itertools.count(1)

    class Random(random.Random):
        def seed(self, a: Any = None, version: int = 2) -> None:
            super().seed(next(seeds) if a is None else a, version)

    return {"Random": Random, "seed": lambda a=None, version=2: real.seed(next(seeds) if a is None else a, version)}


def _timeit(real: Any, clock: Clock) -> Names:
    return {"default_timer": lambda: _UPTIME + clock.now()}


_CHANGES = {"time": _time, "datetime": _datetime, "random": _random, "timeit": _timeit}


def _seed_numpy(module: Any) -> None:
    module.seed(0)
    module.bit_generator.randbits = random.Random(0).getrandbits  # where an unseeded generator gets its entropy


def make_repeatable(home: str, clock: Clock) -> None:
    """`home` is the program's folder."""
    libraries = [os.path.dirname(os.path.dirname(__file__)), *map(sysconfig.get_path, ("stdlib", "purelib", "platlib"))]
    libraries += [folder for folder in sys.path if folder.endswith(("site-packages", "dist-packages"))]
    folders = {os.path.join(os.path.realpath(folder), ""): folder == home for folder in (*libraries, home)}

    @functools.cache
    def is_program(file: str) -> bool:
        holders = [folder for folder in folders if os.path.realpath(file).startswith(folder)]
        return folders[max(holders, key=len)] if holders else True

    @functools.cache
    def changed(real: ModuleType) -> ModuleType:
        module = ModuleType(real.__name__)
        vars(module).update(vars(real), **_CHANGES[real.__name__](real, clock))
        return module

    def importing(original: Any, name: str, globals: Any = None, *arguments: Any, **keywords: Any) -> Any:
        module = original(name, globals, *arguments, **keywords)
        # Extension modules import through here too, with an empty list where a statement has None or a tuple.
        if name in _CHANGES and module is sys.modules.get(name) and arguments[1:2] != ([],):
            file = (globals or {}).get("__file__")
            if file and is_program(file) and not is_program(getattr(module, "__file__", __file__)):
                return changed(module)
        return module

    random.seed(0)
    when_imported("numpy.random", _seed_numpy)
    replace(builtins, "__import__", importing)
