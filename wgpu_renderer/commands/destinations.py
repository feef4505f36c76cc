"""Where `render` writes. All of it is checked before anything is drawn."""

import argparse
import collections
import os
import re
from pathlib import Path, PurePath
from typing import NamedTuple

from ..errors import InputError
from ..frame import picture_format
from ..output import check_writable
from .arrays import ARRAYS

_COUNTER = re.compile(r"%0?\d?d")


class Job(NamedTuple):
    source: str
    picture: Path
    arrays: dict[str, Path]  # by the names of ARRAYS

    @property
    def outputs(self) -> list[Path]:
        return [self.picture, *self.arrays.values()]


def plan_jobs(options: argparse.Namespace) -> list[Job]:
    sources, output = options.scenes, options.output
    arrays = {name: Path(path) for name in ARRAYS if (path := getattr(options, name)) is not None}
    for path in arrays.values():
        _check_format(path)
    suffix = "." + (options.format or "png").lstrip(".")
    if not re.fullmatch(r"\.\w+", suffix):
        options.usage_error(f"--format {options.format!r} is not a suffix, such as png")
    if len(sources) == 1 and not (output and (output.endswith(("/", os.sep)) or os.path.isdir(output))):
        if output is not None and options.format:
            options.usage_error("--format is for a folder; a file's format comes from its name")
        job = Job(sources[0], Path(f"out{suffix}" if output is None else output), arrays)
        _check_picture_format(job.picture, options)
        _check_distinct(job, options)
        for path in job.outputs:
            if not os.path.isdir(path.parent):
                raise InputError(f"{path}: cannot write: there is no folder {path.parent}")
        if options.frames is None or job.picture.suffix.lower() in (".gif", ".mp4"):
            check_writable(job.picture)
        return [job]

    folder = Path(output or "out")
    if folder.suffix.lower() in (".png", ".jpg", ".jpeg", ".gif", ".mp4") and not os.path.isdir(folder):
        options.usage_error(f"with several scenes, -o is a folder, and {folder} looks like a picture")
    _check_picture_format(Path(f"*{suffix}"), options)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot make the folder: {error.strerror}") from None
    jobs = [
        Job(source, folder / f"{name}{suffix}", {key: folder / f"{name}.{path.name}" for key, path in arrays.items()})
        for source, name in zip(sources, _distinct_names(sources))
    ]
    _check_distinct(jobs[0], options)
    return jobs


def _check_distinct(job: Job, options: argparse.Namespace) -> None:
    taken = {os.path.realpath(job.picture): "the picture"}
    for name, path in job.arrays.items():
        option = "--" + name.replace("_", "-")
        if (other := taken.setdefault(os.path.realpath(path), option)) != option:
            options.usage_error(f"{other} and {option} need different names")


def numbered(path: Path, index: int, count: int) -> Path:
    """out.png becomes out-0000.png, unless the name has a place for the number, as in frame%03d.png."""
    if _COUNTER.search(path.name):
        return path.with_name(_COUNTER.sub(lambda counter: counter[0] % index, path.name))
    return path.with_stem(f"{path.stem}-{index:0{max(4, len(str(count - 1)))}}")


def _check_format(path: Path) -> None:
    if path.suffix.lower() != ".npy":
        picture_format(path)


def _check_picture_format(path: Path, options: argparse.Namespace) -> None:
    if path.suffix.lower() != ".mp4":
        _check_format(path)
    elif options.frames is None:
        options.usage_error("an .mp4 needs --frames")


def _distinct_names(sources: list[str]) -> list[str]:
    """Each source's stem. Sources that share one get their suffix too, and if need be a number."""
    paths = [PurePath(source) for source in sources]
    stems = collections.Counter(path.stem.casefold() for path in paths)  # some file systems ignore case
    names = [path.stem if stems[path.stem.casefold()] == 1 else path.name for path in paths]
    wanted, taken = {name.casefold() for name in names}, set()
    for index, name in enumerate(list(names)):
        number = 1
        while (folded := names[index].casefold()) in taken or (number > 1 and folded in wanted):
            names[index] = f"{name}-{(number := number + 1)}"
        taken.add(folded)
    return names
