"""`wgpu-renderer explain`"""

import argparse
import dataclasses
import os
import sys
from typing import TYPE_CHECKING, Any, TextIO

from ..errors import InputError, RendererError
from ..explain.history.result import History
from ..hosts.advice import Advice
from ..state.look import Look
from .interruption import prompt_interruption
from .messages import report

if TYPE_CHECKING:
    from ..hosts.stage import Stage

_FOR_SCENES = ("size", "time", "view", "lights", "background", "up", "labels", "visibility", "cull")
_FOR_PROGRAMS = ("frames", "keys")


def explain(options: argparse.Namespace, look: Look) -> int:
    is_program = options.is_program
    for name in _FOR_SCENES if is_program else _FOR_PROGRAMS:
        if getattr(options, name) not in (None, ""):
            flag, kind = "no-labels" if name == "labels" else name, "scenes" if is_program else "programs"
            options.usage_error(f"--{flag} is for {kind}")
    if is_program and look.transparency in ("sorted", "bsp"):
        options.usage_error(f"--transparency {look.transparency} is for scenes")
    return _of_program(options, look) if is_program else _of_scene(options, look)


def _write(history: History, options: argparse.Namespace, stream: TextIO) -> None:
    print(history.to_json() if options.json else history, file=stream, flush=True)


def _of_scene(options: argparse.Namespace, look: Look) -> int:
    from ..explain.history.asking import pixel_history
    from ..scene.files.paths import naming
    from ..scene.loading import load
    from ..scene.overrides import override
    from .scene_options import check_background

    check_background(options)
    with prompt_interruption():
        scene = load(options.program)
        override(scene, options.up, options.background, options.view, options.lights, options.labels)
        with naming(options.program):
            history = pixel_history(scene, *options.pixel, size=options.size, time=options.time or 0, **look._asdict())
    _write(history, options, sys.stdout)
    return 0


def _of_program(options: argparse.Namespace, look: Look) -> int:
    from .run import run

    # Standard output is for the history alone, so what the program prints goes to standard error.
    sys.stdout.flush()
    with os.fdopen(os.dup(1), "w", errors="backslashreplace") as stream:
        os.dup2(2, 1)
        fixed = {"headless": True, "hints": False, "capture": None, "capture_all": None, "frames": options.frames or 1}
        return run(argparse.Namespace(**vars(options) | fixed), look, lambda: _LastFrame(options, stream))


class _LastFrame(Advice):
    """Writes the pixel's history when the program is over. Its windows may be closed by then."""

    def __init__(self, options: argparse.Namespace, stream: TextIO) -> None:
        from ..explain import tracing
        from ..explain.history.programs import Log

        super().__init__(in_real_time=False)
        self._options, self._stream, self._log = options, stream, Log()
        self._process = os.getpid()
        self._seen: tuple[Any, ...] | None = None
        tracing.watch(self._log)

    def presented(self, stage: "Stage") -> None:
        part, point = stage.root.part_at(self._options.pixel)
        drawing = self._log.shown(part.context)
        self._seen = drawing, point, drawing.stored(part.context, *point, "front")

    def finish(self, has_failed: bool = False) -> None:
        from ..hosts.session import leave_now

        if has_failed or self._process != os.getpid():
            return
        self._process = 0
        try:
            if self._seen is None:
                raise InputError("it presented no frame; `wgpu-renderer run --hints` may say why")
            drawing, point, stored = self._seen
            history = dataclasses.replace(drawing.history(*point, stored), pixel=self._options.pixel)
            _write(history, self._options, self._stream)
        except RendererError as error:  # this may be inside one of the program's calls, and is not for it to catch
            report(f"{self._options.program}: {error}")
            leave_now(1)
        except BrokenPipeError:
            leave_now(1)
