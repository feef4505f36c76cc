"""One HTML page for a run's failed comparisons. The pictures are inside it, so that it can be sent on alone."""

import base64
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any

from ..output import writing

_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Picture failures</title>
<style>
body { font-family: sans-serif; margin: 2em }
pre { white-space: pre-wrap }
div { display: grid; grid-template-columns: repeat(3, minmax(0, 32em)); gap: 1em }
figure { margin: 0 }
img { width: 100%; image-rendering: pixelated; background: repeating-conic-gradient(#bbb 0 25%, #eee 0 50%) 0/1em 1em }
</style>
<h1>Picture failures</h1>
"""


def write_report(path: Path, failures: Iterable[dict[str, Any]]) -> None:
    """Each failure has its `test`, its `message` and its `evidence`."""
    parts = [_HEAD]
    for failure in sorted(failures, key=lambda each: each["test"]):
        figures = (_figure(kind, failure["evidence"].get(kind)) for kind in ("expected", "actual", "difference"))
        parts.append(f"<h2>{escape(failure['test'])}</h2>\n<pre>{escape(failure['message'])}</pre>\n")
        parts.append(f"<div>{''.join(figures)}</div>\n")
    with writing(path) as file:
        file.write("".join(parts).encode(errors="replace"))


def _figure(kind: str, file: str | None) -> str:
    shown = "<p>none</p>"
    if file and Path(file).is_file():
        shown = f'<img alt="{kind}" src="data:image/png;base64,{base64.b64encode(Path(file).read_bytes()).decode()}">'
    return f"<figure><figcaption>{kind}</figcaption>{shown}</figure>"
