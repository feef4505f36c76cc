"""Finds and opens the files that another file names, however the name was spelt."""

import contextlib
import contextvars
import os
import re
import stat
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path

from ...errors import InputError, LimitError

FilePath = str | os.PathLike[str]

MAX_FILE_BYTES = 4 << 30
_URL = re.compile(r"[a-z][a-z0-9+.-]+:[/\\]{2}", re.IGNORECASE)
_NETWORK_SHARE = re.compile(r"[/\\]{2}[^/\\]")
# A name in a legacy code page is read as Windows-1252; only the folder can tell what it really was.
_CODE_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp437", "cp850", "mac_roman", "cp932", "gbk", "big5", "cp949")

_listeners: contextvars.ContextVar[tuple[Callable[[Path], object], ...]] = contextvars.ContextVar("reads", default=())


def find_file(folder: FilePath, name: str) -> Path:
    """The file that `name` means from `folder`. The exact spelling wins over other cases, accents and slashes."""
    if _URL.match(name) or _NETWORK_SHARE.match(name):
        raise InputError(f"{name}: nothing is fetched from a network; save the file and give its path")
    for spelling in _spellings(name):
        found = _walk(Path(folder), spelling)
        if found is not None:
            return found
    raise InputError(f"{name if name.isprintable() else repr(name)}: no such file in {os.fspath(folder) or '.'}")


def read_bytes(path: FilePath) -> bytes:
    """A whole ordinary file. A pipe or a device might never end, and is refused."""
    for listener in _listeners.get():
        listener(Path(path).absolute())
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
            raise InputError(f"{os.fspath(path)}: {kind}, not a file")
        if status.st_size > MAX_FILE_BYTES:
            raise LimitError(f"{os.fspath(path)}: larger than the limit of {MAX_FILE_BYTES >> 30} GiB")
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot read: {error.strerror or error}") from None
    if data.startswith(b"version https://git-lfs"):
        raise InputError(f"{os.fspath(path)}: a Git LFS pointer, not the file itself; run `git lfs pull`")
    return data


@contextlib.contextmanager
def telling_of_reads(listener: Callable[[Path], object]) -> Iterator[None]:
    """In the block, the listener is given each file's absolute path just before it is read. Blocks may nest."""
    token = _listeners.set((*_listeners.get(), listener))
    try:
        yield
    finally:
        _listeners.reset(token)


@contextlib.contextmanager
def naming(place: FilePath) -> Iterator[None]:
    """Put a file's name, or a place in it, before the message of any input error of the block."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{os.fspath(place)}: {error}") from None


def _spellings(name: str) -> Iterator[str]:
    yield name
    yield name.strip().replace("\\", "/")
    yield name.strip().replace("\\ ", " ").replace("\\", "/")  # a space escaped as in a shell
    if not name.isascii():
        for code_page in (*_CODE_PAGES, "utf-8"):
            try:
                raw = b"".join(c.encode("latin-1" if c <= "\xff" else "cp1252") for c in name.strip())
                yield raw.decode(code_page).replace("\\", "/")
            except UnicodeError:
                continue


def _walk(folder: Path, name: str) -> Path | None:
    try:
        if os.path.isfile(folder / name):
            return folder / name
        here = Path(Path(name).anchor) if Path(name).anchor else folder
        for step in Path(name).parts[bool(Path(name).anchor) :]:
            here = here / step if (here / step).exists() else _alike(here, step)
        return here if here.is_file() else None
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        return None


def _alike(folder: Path, step: str) -> Path:
    matches = sorted(entry for entry in os.listdir(folder) if _folded(entry) == _folded(step))
    same_case = [entry for entry in matches if _composed(entry) == _composed(step)]
    matches = same_case or matches
    if len(matches) > 1:
        raise InputError(f"{step}: could be {' or '.join(matches)} in {folder}; spell it as one of them")
    return folder / (matches[0] if matches else step)


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def _folded(name: str) -> str:
    raw = name.encode(errors="surrogateescape")
    try:
        name = raw.decode()
    except UnicodeError:  # an archive from Windows was unpacked with its names in a code page
        name = raw.decode("cp1252", "replace")
    return _composed(_composed(name).casefold())
