"""The functions that register callbacks."""

from typing import Any

from ...opengl.base.enums import GLUT
from ..session import session
from .queries import joystick
from .state import as_callback, glut, public
from .window import Window

_OF_WINDOWS = "Display Reshape Keyboard KeyboardUp Special SpecialUp Mouse MouseWheel Motion PassiveMotion Entry"
# Accepted and never called, as on any machine without these devices.
_OF_ABSENT_DEVICES = "OverlayDisplay ButtonBox Dials SpaceballMotion SpaceballRotate SpaceballButton"


def _publish(name: str, slot: str, of_window: bool) -> None:
    def register(function: Any) -> None:
        if not of_window:
            glut.callbacks[slot] = as_callback(function)
        elif glut.window is not None:  # freeglut lets this pass too
            glut.window.callbacks[slot] = as_callback(function)

    public(register, f"glut{name}Func")


for _name in f"{_OF_WINDOWS} WindowStatus Close {_OF_ABSENT_DEVICES} TabletMotion TabletButton".split():
    _publish(_name, _name, of_window=True)
for _name in ("Idle", "MenuStatus", "MenuState"):
    _publish(_name, _name, of_window=False)
_publish("WMClose", "Close", of_window=True)


@public
def glutVisibilityFunc(function: Any) -> None:
    callback = as_callback(function)
    if glut.window is not None:
        glut.window.callbacks["WindowStatus"] = callback and (
            lambda status: callback(GLUT.NOT_VISIBLE if status == GLUT.HIDDEN else GLUT.VISIBLE)
        )


@public
def glutTimerFunc(milliseconds: float, function: Any, value: Any = 0) -> None:
    if callback := as_callback(function):
        glut.add_timer(session.clock.now() + max(milliseconds, 0) / 1000, callback, value)
        glut.wake()


@public
def glutJoystickFunc(function: Any, pollInterval: int = 0) -> None:
    window = glut.current()
    window.callbacks["Joystick"] = as_callback(function)
    window.joystick_period = max(pollInterval, 0) / 1000 if function else 0.0


def report_joystick(window: Window) -> None:
    if (reading := joystick()) is not None:
        axes, buttons = reading
        mask = sum(1 << place for place, pressed in enumerate(buttons) if pressed)
        window.call("Joystick", mask, *(round(1000 * value) for value in [*axes, 0, 0, 0][:3]))


@public
def glutForceJoystickFunc() -> None:
    report_joystick(glut.current())
