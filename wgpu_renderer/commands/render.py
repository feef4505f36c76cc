"""`wgpu-renderer render`"""

import argparse
import contextlib
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

import numpy as np

from ..errors import DeviceError, InputError, LimitError, RendererWarning, UnsupportedError
from ..frame import Frame
from ..scene.drawing.terms import TERMS
from ..scene.files.paths import naming
from ..scene.graph import Scene
from ..scene.loading import load_with_files
from ..scene.overrides import override
from ..scene.renderer import Renderer
from ..scene.turntable import make_turntable
from ..state.look import Look
from .arrays import save_array, warn_of_missing_glass
from .destinations import Job, numbered, plan_jobs
from .interruption import prompt_interruption, tidy_termination
from .messages import report
from .movies import WRITERS
from .scene_options import check_background

Step = TypeVar("Step")

MAX_FRAMES = 100_000


def render(options: argparse.Namespace, look: Look) -> int:
    check_background(options)
    if (options.frames or 0) > MAX_FRAMES:
        raise LimitError(f"--frames {options.frames} is past the limit of {MAX_FRAMES:,}")
    failures = 0
    with tidy_termination(), prompt_interruption(), Renderer(*options.size or (), **look._asdict()) as renderer:
        jobs = plan_jobs(options)
        for job in _progress(jobs, len(jobs), "scene", options):
            try:
                _run(job, renderer, options)
            except Exception as error:
                expected = isinstance(error, InputError)
                if not expected and (len(jobs) == 1 or isinstance(error, (DeviceError, UnsupportedError))):
                    raise
                report(str(error) if expected else f"{job.source}: {error!r}")
                failures += 1
    if len(jobs) > 1 and (failures or not options.quiet):
        failed = f"; {failures} failed" if failures else ""
        report(f"{len(jobs) - failures} of {len(jobs)} scenes written to {jobs[0].picture.parent}{failed}")
    elif options.output is None and not (failures or options.quiet or options.frames):
        print(jobs[0].picture)
    return 1 if failures else 0


def _run(job: Job, renderer: Renderer, options: argparse.Namespace) -> None:
    scene, inputs = load_with_files(job.source)
    for path in job.outputs:
        if os.path.exists(path) and any(os.path.samefile(path, other) for other in inputs):
            raise InputError(f"{path}: {job.source} reads this file; write to another")
    override(scene, options.up, options.background, options.view, options.lights, options.labels)
    with naming(job.source):
        renderer.resize(*(options.size or scene.camera.size or ((400, 400) if options.terms else (800, 600))))
    said: set[str] = set()

    def draw(time: float, arrays: dict[str, Path]) -> Frame:
        with naming(job.source), _naming_warnings(job.source, said):
            frame = _terms_sheet(renderer, scene, time) if options.terms else renderer.render(scene, time)
        for name, path in arrays.items():
            save_array(frame, name, path)
        if "depth" in arrays and time == options.time and frame._measured.has_glass:
            warn_of_missing_glass(frame, job.source)
        return frame

    count = options.frames
    if count is None:
        draw(options.time, job.arrays).save(job.picture)
        return
    with naming(job.source):
        period = scene.period() or make_turntable(scene)
        if scene.camera.eye is None:  # once, not for each frame
            scene.camera = scene.framed_camera(renderer.size[0] / renderer.size[1])
    frames = (
        draw(
            options.time + period * index / count,
            {name: numbered(path, index, count) for name, path in job.arrays.items()},
        )
        for index in _progress(range(count), count, "frame", options)
    )
    if writer := WRITERS.get(job.picture.suffix.lower()):
        writer(job.picture, frames, count, options.fps or count / period)
    else:
        for index, frame in enumerate(frames):
            frame.save(numbered(job.picture, index, count))


@contextlib.contextmanager
def _naming_warnings(source: str, said: set[str]) -> Iterator[None]:
    """Puts the scene's name before what drawing it warns of, and says each thing once for it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RendererWarning)
        yield
    for each in caught:
        if each.category is not RendererWarning:
            warnings.warn(each.message, stacklevel=1)
        elif (line := f"warning: {source}: {each.message}") not in said:
            said.add(line)
            report(line)


def _progress(steps: Iterable[Step], count: int, unit: str, options: argparse.Namespace) -> Iterator[Step]:
    if count < 2 or options.quiet:
        yield from steps
        return
    from tqdm import tqdm

    # A log gets a line now and then, and a terminal a moving bar.
    pause = 0.1 if sys.stderr.isatty() else 10.0
    with tqdm(steps, total=count, unit=unit, mininterval=pause, leave=None) as bar:
        yield from bar


def _terms_sheet(renderer: Renderer, scene: Scene, time: float) -> Frame:
    """The four terms and their sum in a row, over a strip of captions."""
    from PIL import Image, ImageDraw, ImageFont

    panels = [renderer._render(scene, time, None, {}, term) for term in (*TERMS, None)]
    width = renderer.size[0]
    letters = min(max(width // 16, 8), 64)
    strip = Image.new("RGBA", (width * len(panels), 2 * letters), "white")
    pen, font = ImageDraw.Draw(strip), ImageFont.load_default(letters)
    for index, caption in enumerate([TERMS[0], *(f"+ {term}" for term in TERMS[1:]), "= sum"]):
        pen.text(((index + 0.5) * width, letters), caption, "black", font, anchor="mm")
    sheet = np.vstack([np.hstack([panel.color for panel in panels]), np.asarray(strip)])
    return Frame(sheet, lambda: panels[-1].depth, panels[-1]._measured)
