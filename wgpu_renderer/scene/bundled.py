"""The scenes that come with the package. Light to import."""

import itertools
import tomllib
from pathlib import Path

from ..resources import SCENES


def bundled_scenes() -> dict[str, Path]:
    return dict(sorted((path.stem, path) for path in SCENES.glob("*.toml")))


def description_of(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    return tomllib.loads(text).get("description") or first_comment(text)


def first_comment(text: str) -> str:
    """The first sentence of the comment at the top of a file."""
    lines = itertools.takewhile(lambda line: line.startswith("#"), map(str.strip, text.lstrip().splitlines()))
    sentence, stop, _ = " ".join(line.lstrip("# ") for line in lines).partition(". ")
    return (sentence + stop).strip()
