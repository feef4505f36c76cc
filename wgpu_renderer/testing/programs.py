"""Runs a whole program in a process of its own, and gives its frames."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np
from PIL import Image

from ..errors import InputError
from ..frame import Frame, no_depth
from ..hosts.keys import parse_keys
from ..scene.renderer import look_of

_OUTPUT_SHOWN = 3000  # bytes, from its end


def run_program(
    path: str | os.PathLike[str],
    frames: int = 1,
    *,
    keys: str = "",
    args: Sequence[str] = (),
    timeout: float = 60.0,
    **look: Any,
) -> list[Frame]:
    """The first `frames` frames that a program presents, or fewer if it stops drawing. It runs in its own folder.

    `keys` and `look` are as for `wgpu-renderer run`. Raises AssertionError, with the end of the program's output, if
    it fails, presents nothing, or takes more than `timeout` seconds. Otherwise that output goes to stderr.
    """
    __tracebackhide__ = True
    program = Path(path).absolute()
    if not program.is_file():
        raise InputError(f"{os.fspath(path)}: there is no such program")
    if not isinstance(frames, int) or frames < 1:
        raise InputError(f"frames: {frames!r} is not a whole number, 1 or more")
    if not isinstance(keys, str):
        raise InputError(f'keys: {keys!r} is not a string, such as "ab{{left}}"')
    if isinstance(args, str):
        raise InputError(f"args: {args!r} is not a list")
    parse_keys(keys)  # so that a mistake in them is not blamed on the program
    flags = [f"--{name}={value}" for name, value in look_of(look)._asdict().items() if value is not None]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, tempfile.TemporaryFile() as output:
        flags += ["--headless", f"--frames={frames}", f"--keys={keys}", f"--capture-all={folder}"]
        # -P keeps the program's own files, such as a copy.py, from standing in for Python's while we start.
        command = [sys.executable, "-P", "-m", "wgpu_renderer", "run", *flags, str(program), *map(str, args)]
        status = _status_of(command, program.parent, output, timeout)
        files = sorted(Path(folder).glob("frame-*.png"), key=lambda file: (len(file.name), file.name))
        output.seek(max(output.seek(0, os.SEEK_END) - _OUTPUT_SHOWN, 0))
        said = output.read().decode(errors="replace")
        if status == 0 and files:
            print(said, end="", file=sys.stderr)  # it may explain a wrong picture, or warn of keys that were not typed
            return [_frame_in(file) for file in files]
        fault = {None: f"took more than {timeout:g} s", 0: "ended"}.get(status, f"failed with status {status}")
        raise AssertionError(f"{os.fspath(path)} {fault}, after {len(files)} of {frames} frames\n{said}".rstrip())


def _status_of(command: list[str], folder: Path, output: IO[bytes], timeout: float) -> int | None:
    """None if time ran out. Processes that the program started end with it, except on Windows."""
    search_path = os.pathsep.join(
        map(os.path.abspath, filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)))
    )
    environment = os.environ | {"PYTHONPATH": search_path, "PYTHONUNBUFFERED": "1"}
    process = subprocess.Popen(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output,
        start_new_session=True,
    )  # fmt: skip
    try:
        return process.wait(timeout)
    except subprocess.TimeoutExpired:
        return None
    finally:
        if sys.platform != "win32":
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _frame_in(file: Path) -> Frame:
    with Image.open(file) as image:
        return Frame(np.array(image.convert("RGBA")), no_depth)
