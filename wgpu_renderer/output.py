"""Writes files whole or not at all."""

import contextlib
import errno
import io
import os
import shutil
import stat
from collections.abc import Iterator
from pathlib import Path

from .errors import InputError

_scratch_paths: set[Path] = set()


@contextlib.contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[io.BytesIO]:
    """Yield a stream in memory, whose bytes become the file if the block ends well.

    Libraries must not be given the file itself: Pillow and numpy write to its descriptor, and overlook a short write.
    """
    stream = io.BytesIO()
    stream.name = os.fspath(path)  # some of Pillow's encoders go by the suffix
    with replacing(path) as scratch, scratch.open("wb") as file:  # opened first, to fail before a long encoding
        yield stream
        file.write(stream.getbuffer())


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which takes `path`'s place if the block ends well."""
    check_writable(path)
    with _write_errors(path):
        if os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path):
            yield Path(path)  # a device or a pipe can only be written in place
            return
        final = Path(os.path.realpath(path))
        with temporary(final.with_name(f".{os.urandom(6).hex()}{Path(path).suffix}")) as scratch:
            yield scratch
            if final.is_file():
                with scratch.open("rb+") as file:  # some file systems report a full disk only now
                    os.fsync(file.fileno())
                scratch.chmod(final.stat().st_mode)
            os.replace(scratch, final)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a read-only file, for root too. Renaming over it would ask only its folder's permission."""
    with _write_errors(path):
        if os.path.isfile(path):
            anyone_may = os.stat(path).st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
            if not (anyone_may and os.access(path, os.W_OK)):
                raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


@contextlib.contextmanager
def temporary(path: Path) -> Iterator[Path]:
    """Remove a file or a folder of our own making when the block ends, or at `remove_temporaries`."""
    _scratch_paths.add(path)
    try:
        yield path
    finally:
        _remove(path)
        _scratch_paths.discard(path)


def remove_temporaries() -> None:
    """For a process that is about to end without unwinding its stack."""
    for path in list(_scratch_paths):
        _remove(path)


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()


@contextlib.contextmanager
def _write_errors(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot write: {error.strerror or error}") from None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_scratch_paths.clear)
