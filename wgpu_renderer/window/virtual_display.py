"""A private X server, for toolkits that cannot run without one."""

import atexit
import functools
import os
import secrets
import select
import shutil
import struct
import subprocess
import tempfile

from .x11 import answers

_START_SECONDS = 60
_ANY_ADDRESS = 0xFFFF
_PROCESS = os.getpid()


def _remove(path: str) -> None:
    if os.getpid() == _PROCESS and os.path.exists(path):  # a forked child leaves it to its parent
        os.remove(path)


def _write_authority() -> str:
    """A file with the cookie that keeps other users out."""
    fields = (b"", b"", b"MIT-MAGIC-COOKIE-1", secrets.token_bytes(16))
    handle, path = tempfile.mkstemp(prefix="wgpu-renderer-xauthority-")
    with open(handle, "wb") as file:
        file.write(struct.pack(">H", _ANY_ADDRESS) + b"".join(struct.pack(">H", len(each)) + each for each in fields))
    atexit.register(_remove, path)
    return path


@functools.cache
def start_virtual_display() -> subprocess.Popen[bytes] | None:
    """Start Xvfb and make it this process's display. None if there is no Xvfb that works."""
    if shutil.which("Xvfb") is None:
        return None
    authority = _write_authority()
    reader, writer = os.pipe()
    options = ["-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-auth", authority, "-terminate"]
    nothing = subprocess.DEVNULL
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", str(writer), *options],
        pass_fds=[writer],
        stdin=nothing,
        stdout=nothing,
        stderr=nothing,
        start_new_session=True,  # Ctrl-C is for the program
    )
    os.close(writer)
    with open(reader, "rb") as pipe:
        number = pipe.readline().decode().strip() if select.select([pipe], [], [], _START_SECONDS)[0] else ""
    if not number:
        server.kill()
        server.wait()
        return None
    os.environ.update(DISPLAY=f":{number}", XAUTHORITY=authority, GDK_BACKEND="x11")
    answers()  # which stays connected. The server ends with its last client, however this process ends.
    return server
