"""glutInit, and the settings for windows to come."""

import re
from typing import Any

from ...opengl.base.enums import GLUT
from ...opengl.context.registry import export, refuse
from ..session import session
from .state import as_text, glut, public

_MODE_WORDS = {
    "double": GLUT.DOUBLE, "alpha": GLUT.ALPHA, "depth": GLUT.DEPTH, "stencil": GLUT.STENCIL, "acc": GLUT.ACCUM,
    "acca": GLUT.ACCUM, "samples": GLUT.MULTISAMPLE, "stereo": GLUT.STEREO, "index": GLUT.INDEX,
}  # fmt: skip
_OWN_FLAGS = ("-direct", "-indirect", "-iconic", "-gldebug", "-sync")
_GEOMETRY = (GLUT.INIT_WINDOW_WIDTH, GLUT.INIT_WINDOW_HEIGHT, GLUT.INIT_WINDOW_X, GLUT.INIT_WINDOW_Y)


@export()
def glutInit(*arguments: Any) -> Any:
    """Takes `sys.argv`, its words, a count and the words, or nothing. Returns the words that are not GLUT's own."""
    if glut.settings[GLUT.INIT_STATE]:
        return arguments
    glut.settings[GLUT.INIT_STATE], glut.start = 1, session.clock.now()
    words = [word for each in arguments for word in (each if isinstance(each, list | tuple) else [each])]
    remaining, rest = iter([as_text(word) for word in words if isinstance(word, str | bytes)] or ["foo"]), []
    for word in remaining:
        if word in ("-geometry", "-display"):
            place = re.fullmatch(r"=?(?:(\d+)x(\d+))?(?:\+(\d+)\+(\d+))?", next(remaining, ""))
            if place and word == "-geometry":
                glut.settings |= {name: int(value) for name, value in zip(_GEOMETRY, place.groups()) if value}
        elif word not in _OWN_FLAGS:
            rest.append(word.encode(errors="surrogateescape"))
    return rest


@public
def glutInitDisplayMode(displayMode: int) -> None:
    glut.settings[GLUT.INIT_DISPLAY_MODE] = displayMode


@public
def glutInitDisplayString(displayMode: str) -> None:
    wanted = [word for word, test in re.findall(r"([a-z]+)(\S*)", displayMode) if test != "=0"]
    glutInitDisplayMode(sum({_MODE_WORDS.get(word, 0) for word in wanted}))


@public
def glutInitWindowSize(width: int, height: int) -> None:
    glut.settings |= {GLUT.INIT_WINDOW_WIDTH: width, GLUT.INIT_WINDOW_HEIGHT: height}


@public
def glutInitWindowPosition(x: int, y: int) -> None:
    glut.settings |= {GLUT.INIT_WINDOW_X: x, GLUT.INIT_WINDOW_Y: y}


@public
def glutInitContextVersion(majorVersion: int, minorVersion: int) -> None:
    glut.settings |= {GLUT.INIT_MAJOR_VERSION: majorVersion, GLUT.INIT_MINOR_VERSION: minorVersion}


@public
def glutInitContextFlags(flags: int) -> None:
    glut.settings[GLUT.INIT_FLAGS] = flags


@public
def glutInitContextProfile(profile: int) -> None:
    glut.settings[GLUT.INIT_PROFILE] = profile


@public
def glutSetOption(option_flag: int, value: int) -> None:
    if option_flag == GLUT.WINDOW_CURSOR:
        glut.current().cursor = value
    elif option_flag in glut.settings:
        glut.settings[option_flag] = value


refuse(
    "needs an overlay plane, which no display has today: glutLayerGet(GLUT_OVERLAY_POSSIBLE) is 0",
    *("glutEstablishOverlay", "glutRemoveOverlay", "glutShowOverlay", "glutHideOverlay"),
    *("glutPostOverlayRedisplay", "glutPostWindowOverlayRedisplay"),
)
refuse("belongs to colour-index mode, which is not supported", "glutSetColor", "glutGetColor", "glutCopyColormap")
refuse(
    "needs SGI's video resizing: glutVideoResizeGet(GLUT_VIDEO_RESIZE_POSSIBLE) is 0",
    *("glutSetupVideoResizing", "glutStopVideoResizing", "glutVideoResize", "glutVideoPan"),
)
refuse("gives the address of a C function, and these are Python's: use the function's name", "glutGetProcAddress")


@public
def glutUseLayer(layer: int) -> None:
    """There is only the normal plane."""
