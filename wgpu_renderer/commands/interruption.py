"""Makes Ctrl-C stop a command at once, even while the driver is busy."""

import contextlib
import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator

from ..output import remove_temporaries
from .messages import INTERRUPTED

_GRACE_SECONDS = 0.5


@contextlib.contextmanager
def prompt_interruption(stuck: Callable[[], bool] = lambda: True) -> Iterator[None]:
    """Python raises KeyboardInterrupt only once a native call returns. If the block does not end soon, exit anyway.

    `stuck` can say that the signal has been handled, and that the block goes on by choice.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    listener, signals = socket.socketpair()
    ended = threading.Event()

    def watch() -> None:
        with listener:
            while numbers := listener.recv(16):
                if signal.SIGINT in numbers and not ended.wait(_GRACE_SECONDS) and stuck():
                    remove_temporaries()
                    os._exit(INTERRUPTED)

    signals.setblocking(False)
    before = signal.set_wakeup_fd(signals.fileno())
    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
        signal.set_wakeup_fd(before)
        signals.close()
