"""Writes files whole or not at all."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from .errors import InputError


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which takes `path`'s place if the block ends well."""
    final = Path(os.path.realpath(path))
    scratch = final.with_name(f".{os.urandom(6).hex()}{Path(path).suffix}")
    try:
        if final.exists() and not final.is_file() and not final.is_dir():
            yield final  # a device or a pipe can only be written in place
            return
        yield scratch
        if final.is_file():
            scratch.chmod(final.stat().st_mode)
        os.replace(scratch, final)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot write: {error.strerror or error}") from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()
