"""Makes Ctrl-C and `kill` stop a command at once, even while the driver is busy, and leave no scratch file."""

import contextlib
import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator

from ..output import remove_temporaries

_GRACE_SECONDS = 0.5
_SIGNALLED = 128  # and the signal's number make the exit status, as a shell gives it
_TERMINATING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextlib.contextmanager
def tidy_termination() -> Iterator[None]:
    """A scheduler's SIGTERM, or a closed terminal's SIGHUP, unwinds the stack as Ctrl-C does."""
    is_main = threading.current_thread() is threading.main_thread()
    taken = [number for number in _TERMINATING if is_main and signal.getsignal(number) is signal.SIG_DFL]
    for number in taken:
        signal.signal(number, _terminate)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _terminate(number: int, _frame: object) -> None:
    raise SystemExit(_SIGNALLED + number)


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
                ending = [each for each in numbers if each == signal.SIGINT or signal.getsignal(each) is _terminate]
                if ending and not ended.wait(_GRACE_SECONDS) and stuck():
                    remove_temporaries()
                    os._exit(_SIGNALLED + ending[0])

    signals.setblocking(False)
    before = signal.set_wakeup_fd(signals.fileno())
    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
        signal.set_wakeup_fd(before)
        signals.close()
