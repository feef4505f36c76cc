"""EGL's constants, and the configurations of buffers that a program can choose from."""

import itertools
import json
from types import SimpleNamespace

from ...limits import MAX_PICTURE_SIDE
from ...opengl.base.enums import DATA
from ...opengl.chapters import Visual

Config = dict[int, int]

EGL = SimpleNamespace(**json.loads((DATA / "egl.json").read_bytes()))
_AT_LEAST = (
    EGL.BUFFER_SIZE, EGL.RED_SIZE, EGL.GREEN_SIZE, EGL.BLUE_SIZE, EGL.ALPHA_SIZE, EGL.DEPTH_SIZE, EGL.STENCIL_SIZE,
    EGL.SAMPLES, EGL.SAMPLE_BUFFERS, EGL.LUMINANCE_SIZE,
)  # fmt: skip


def _config(number: int, samples: int, depth: int, stencil: int, alpha: int) -> Config:
    return dict.fromkeys((EGL.RED_SIZE, EGL.GREEN_SIZE, EGL.BLUE_SIZE), 8) | {
        EGL.CONFIG_ID: number, EGL.ALPHA_SIZE: alpha, EGL.BUFFER_SIZE: 24 + alpha, EGL.DEPTH_SIZE: depth,
        EGL.STENCIL_SIZE: stencil, EGL.SAMPLES: samples, EGL.SAMPLE_BUFFERS: int(samples > 0),
        EGL.SURFACE_TYPE: EGL.PBUFFER_BIT, EGL.RENDERABLE_TYPE: EGL.OPENGL_BIT, EGL.CONFORMANT: EGL.OPENGL_BIT,
        EGL.COLOR_BUFFER_TYPE: EGL.RGB_BUFFER, EGL.CONFIG_CAVEAT: EGL.NONE, EGL.TRANSPARENT_TYPE: EGL.NONE,
        EGL.MAX_PBUFFER_WIDTH: MAX_PICTURE_SIDE, EGL.MAX_PBUFFER_HEIGHT: MAX_PICTURE_SIDE,
        EGL.MAX_PBUFFER_PIXELS: MAX_PICTURE_SIDE**2,
    }  # fmt: skip


# In the order in which eglChooseConfig sorts them.
CONFIGS = [
    _config(number, samples, *buffers, alpha)
    for number, (alpha, samples, buffers) in enumerate(itertools.product((0, 8), (0, 4), ((0, 0), (24, 0), (24, 8))), 1)
]


def visual_of(config: Config) -> Visual:
    alpha, depth, stencil = (config[name] > 0 for name in (EGL.ALPHA_SIZE, EGL.DEPTH_SIZE, EGL.STENCIL_SIZE))
    return Visual(True, alpha, depth, stencil, False, config[EGL.SAMPLES] or 1)


def matching(attributes: dict[int, int]) -> list[Config]:
    asked = {name: value for name, value in attributes.items() if value != EGL.DONT_CARE}
    if EGL.CONFIG_ID in asked:
        return [each for each in CONFIGS if each[EGL.CONFIG_ID] == asked[EGL.CONFIG_ID]]
    return [each for each in CONFIGS if all(each.get(name, 0) >= asked.get(name, 0) for name in _AT_LEAST)]
