"""The main loop, in freeglut's order: events, timers, reshaping and display, then the idle function."""

import heapq
import math
import time
import warnings

from ...errors import RendererWarning
from ...opengl.base.enums import GL, GLUT
from ...opengl.base.errors import GLUTError
from ...opengl.context.registry import export
from ..clock import other_threads
from ..session import session
from . import events
from .callbacks import report_joystick
from .state import Callback, glut
from .window import Window

_LONGEST_WAIT = 0.1  # Python looks for Ctrl-C between waits
_SHORT_WAIT = 0.004
# An idle function this brief, with no frame for this long, is doing nothing and need not have a whole core.
_BRIEF, _REST_AFTER = 0.0002, 1.0


def _on_screen() -> bool:
    return any(window.on_screen for window in glut.windows.values())


def _turn(wait: float) -> None:
    if _on_screen():
        from .desktop import handle_events

        handle_events(wait)
    for window in list(glut.windows.values()):
        window.catch_up()
    for typed, down in session.strokes():
        events.type_key(typed, down)
    now, last = session.clock.now(), glut.timer_count
    while glut.timers and glut.timers[0][0] <= now and glut.timers[0][1] <= last and not glut.leaving:
        _, _, callback, value = heapq.heappop(glut.timers)
        callback(value)
    for window in [each for top in glut.top_windows() for each in top.family()]:
        if glut.leaving:
            break
        if window.joystick_period and now >= window.joystick_due:
            window.joystick_due = now + window.joystick_period
            report_joystick(window)
        window.catch_up()
        if window.needs_display and window.visible:
            window.needs_display = False
            window.call("Display")
            _check_depth(window)
            if window.is_open:
                session.advice.displayed(window)
    _present_unflushed()


def _check_depth(window: Window) -> None:
    if window.is_open and not window.context.visual.depth and window.context.values[GL.DEPTH_TEST]:
        message = "the depth test is on and hides nothing, because glutInitDisplayMode did not ask for GLUT_DEPTH"
        if message not in glut.warned:
            glut.warned.add(message)
            warnings.warn(message, RendererWarning, stacklevel=1)


def _present_unflushed() -> None:
    """Most drivers show what is drawn on the front buffer even if the program forgets glFlush."""
    for window in list(glut.windows.values()):
        if "front" in window.context.color_buffers():
            window.context.flush()
            window.present_front()
    session.end_frame()


def _time_to_next_work() -> float:
    windows = list(glut.windows.values())
    pending = any(
        (each.needs_display and each.visible) or each.new_size or each.visible != each.reported_visible
        for each in windows
    )
    if pending or glut.callbacks.get("Idle") or session.typist.busy:
        return 0.0
    moments = [timer[0] for timer in glut.timers[:1]]
    moments += [each.joystick_due for each in windows if each.joystick_period and each.root.on_screen]
    return max(min(moments) - session.clock.now(), 0.0) if moments else math.inf


def _call_idle(idle: Callback) -> float:
    """The seconds that it took."""
    if glut.window is None:
        next(iter(glut.windows.values())).select()
    start = time.perf_counter()
    idle()
    _present_unflushed()
    return time.perf_counter() - start


def _run() -> None:
    """Until the program leaves, has no window left, or is headless and will draw no more."""
    frame, frame_time, timers_then = -1, 0.0, 0
    wait = 0.0
    while glut.windows and not glut.leaving:
        _turn(wait)
        idle = glut.callbacks.get("Idle")
        resting = idle is not None and bool(glut.windows) and not glut.leaving and _call_idle(idle) < _BRIEF
        if frame != session.frame:
            frame, frame_time, timers_then = session.frame, time.monotonic(), glut.timer_count
        quiet = session.has_gone_quiet()
        wait = _time_to_next_work()
        if glut.leaving:
            return
        if quiet and all(timer[1] > timers_then for timer in glut.timers):  # an older timer may yet draw
            session.report_quiet()
            return
        if resting and time.monotonic() - frame_time > _REST_AFTER and not session.clock.counts_frames:
            wait = wait or _SHORT_WAIT
        if wait == math.inf and session.is_unattended:
            if not other_threads():  # which might post a redisplay
                return
            wait = _SHORT_WAIT
        if wait and (session.clock.counts_frames or not _on_screen()):
            session.clock.sleep(wait)
            wait = 0.0
        wait = min(wait, _LONGEST_WAIT)


@export()
def glutMainLoop() -> None:
    if not glut.windows:
        raise GLUTError("glutMainLoop: there is no window: call glutCreateWindow first")
    glut.leaving = False
    _run()
    events.close_all()
    glut.timers.clear()
    glut.callbacks.clear()
    glut.leaving = False
    if glut.settings[GLUT.ACTION_ON_WINDOW_CLOSE] == GLUT.ACTION_EXIT and not session.is_library:
        raise SystemExit(0)


@export("glutMainLoopEvent", "glutCheckLoop")
def glutMainLoopEvent() -> None:
    before, glut.leaving = glut.window, False
    _turn(0.0)
    if before is not None and before.is_open:
        before.select()
    session.poll()


@export()
def glutLeaveMainLoop() -> None:
    glut.leaving = True
    glut.wake()
