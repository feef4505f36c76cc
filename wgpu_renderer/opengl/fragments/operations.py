"""Per-fragment operations and write masks (OpenGL 1.5, sections 4.1 and 4.2.2)."""

from typing import Any, get_args

from ...errors import UnsupportedError
from ...state.fragment import NO_DEPTH, AlphaTest, Blend, Depth, Stencil
from ...state.values import CLEAR, Compare
from ..base.arguments import clamped, signed
from ..base.enums import GL, describe
from ..base.errors import look_up, one_of
from ..base.variables import computed, declare, part, switch
from ..context.attached import DRAWN
from ..context.context import Context
from ..context.registry import command
from ..vertices.matrices import rectangle_of
from .occlusion import CONDITION
from .per_buffer import BLENDS, MASKS, of_drawn_buffers, of_each_buffer

COMPARISONS: dict[int, Compare] = dict(enumerate(get_args(Compare), GL.NEVER))
_OPERATIONS = {
    GL.KEEP: "keep", GL.ZERO: "zero", GL.REPLACE: "replace", GL.INVERT: "invert", GL.INCR: "increment-clamp",
    GL.DECR: "decrement-clamp", GL.INCR_WRAP: "increment-wrap", GL.DECR_WRAP: "decrement-wrap",
}  # fmt: skip
_EQUATIONS = {
    GL.FUNC_ADD: "add", GL.FUNC_SUBTRACT: "subtract", GL.FUNC_REVERSE_SUBTRACT: "reverse-subtract",
    GL.MIN: "min", GL.MAX: "max",
}  # fmt: skip
_SHARES = {
    "SRC_COLOR": "src", "DST_COLOR": "dst", "SRC_ALPHA": "src-alpha", "DST_ALPHA": "dst-alpha",
    "CONSTANT_COLOR": "constant", "CONSTANT_ALPHA": "constant-alpha",
}  # fmt: skip
_DESTINATION_FACTORS = {GL.ZERO: "zero", GL.ONE: "one"}
for _name, _factor in _SHARES.items():
    _DESTINATION_FACTORS |= {getattr(GL, _name): _factor, getattr(GL, f"ONE_MINUS_{_name}"): f"one-minus-{_factor}"}
_FACTORS = _DESTINATION_FACTORS | {GL.SRC_ALPHA_SATURATE: "src-alpha-saturated"}
_BLEND_FACTORS = (GL.BLEND_SRC_RGB, GL.BLEND_DST_RGB, GL.BLEND_SRC_ALPHA, GL.BLEND_DST_ALPHA)
_BLEND_EQUATIONS = (GL.BLEND_EQUATION, GL.BLEND_EQUATION_ALPHA)
_STENCIL_NAMES = ("FUNC", "REF", "VALUE_MASK", "WRITEMASK", "FAIL", "PASS_DEPTH_FAIL", "PASS_DEPTH_PASS")
_FRONT, _BACK = ([getattr(GL, f"STENCIL_{side}{name}") for name in _STENCIL_NAMES] for side in ("", "BACK_"))
_STENCIL_KEYS = {GL.FRONT: [_FRONT], GL.BACK: [_BACK], GL.FRONT_AND_BACK: [_FRONT, _BACK]}
_COVERAGE_OPERATIONS = (GL.SAMPLE_ALPHA_TO_COVERAGE, GL.SAMPLE_ALPHA_TO_ONE, GL.SAMPLE_COVERAGE)

switch(GL.SCISSOR_TEST, GL.SCISSOR_BIT, "tests")
declare(GL.SCISSOR_BOX, (0, 0, 0, 0), GL.SCISSOR_BIT, "tests")
switch(GL.MULTISAMPLE, GL.MULTISAMPLE_BIT, "tests", default=True)
declare(GL.SAMPLE_COVERAGE_VALUE, 1.0, GL.MULTISAMPLE_BIT, "tests")
declare(GL.SAMPLE_COVERAGE_INVERT, False, GL.MULTISAMPLE_BIT, "tests")
for _capability in _COVERAGE_OPERATIONS:
    switch(_capability, GL.MULTISAMPLE_BIT, "tests")

switch(GL.ALPHA_TEST, GL.COLOR_BUFFER_BIT, "tests")
declare(GL.ALPHA_TEST_FUNC, GL.ALWAYS, GL.COLOR_BUFFER_BIT, "tests")
declare(GL.ALPHA_TEST_REF, 0.0, GL.COLOR_BUFFER_BIT, "tests", color=True)

switch(GL.STENCIL_TEST, GL.STENCIL_BUFFER_BIT, "tests")
for _keys in _STENCIL_KEYS[GL.FRONT_AND_BACK]:
    for _key, _default in zip(_keys, (GL.ALWAYS, 0, 255, 255, GL.KEEP, GL.KEEP, GL.KEEP)):
        declare(_key, _default, GL.STENCIL_BUFFER_BIT, "tests")

switch(GL.DEPTH_TEST, GL.DEPTH_BUFFER_BIT, "tests")
declare(GL.DEPTH_FUNC, GL.LESS, GL.DEPTH_BUFFER_BIT, "tests")
declare(GL.DEPTH_WRITEMASK, True, GL.DEPTH_BUFFER_BIT, "tests")

switch(GL.BLEND, GL.COLOR_BUFFER_BIT, "blending")
for _key, _default in zip(_BLEND_FACTORS + _BLEND_EQUATIONS, (GL.ONE, GL.ZERO) * 2 + (GL.FUNC_ADD,) * 2):
    declare(_key, _default, GL.COLOR_BUFFER_BIT, "blending")
computed(GL.BLEND_SRC, lambda context: context.values[GL.BLEND_SRC_RGB])
computed(GL.BLEND_DST, lambda context: context.values[GL.BLEND_DST_RGB])
declare(GL.BLEND_COLOR, CLEAR, GL.COLOR_BUFFER_BIT, "blending", color=True)
switch(GL.DITHER, GL.COLOR_BUFFER_BIT, default=True)  # eight bits need none
switch(GL.COLOR_LOGIC_OP, GL.COLOR_BUFFER_BIT, "blending")
switch(GL.INDEX_LOGIC_OP, GL.COLOR_BUFFER_BIT)
declare(GL.LOGIC_OP_MODE, GL.COPY, GL.COLOR_BUFFER_BIT, "blending")
declare(GL.COLOR_WRITEMASK, (True,) * 4, GL.COLOR_BUFFER_BIT, "blending")


def _refuse_coverage_operations(context: Context) -> None:
    """They do nothing without multisampling, and so nothing in a program whose samples were not its own idea."""
    values = context.values
    has_samples = values[DRAWN].samples > 1 if values[DRAWN] else context.asked_for_samples
    if not has_samples or not values[GL.MULTISAMPLE]:
        return
    covers_all = values[GL.SAMPLE_COVERAGE_VALUE] == (0.0 if values[GL.SAMPLE_COVERAGE_INVERT] else 1.0)
    for capability in _COVERAGE_OPERATIONS:
        if values[capability] and not (capability == GL.SAMPLE_COVERAGE and covers_all):
            raise UnsupportedError(f"{describe(capability)} is not supported: disable it, or GL_MULTISAMPLE, to draw")


def _stencil(context: Context, keys: list[int]) -> Stencil:
    function, reference, read_mask, write_mask, *operations = (context.values[key] for key in keys)
    named: list[Any] = [_OPERATIONS[each] for each in operations]
    return Stencil(COMPARISONS[function], min(max(reference, 0), 255), read_mask & 255, write_mask & 255, *named)


def scissor_of(context: Context) -> Any:
    """While the condition of glBeginConditionalRender is false, the box is empty."""
    if context.values[CONDITION] is False:
        return 0, 0, 0, 0
    return context.values[GL.SCISSOR_BOX] if context.values[GL.SCISSOR_TEST] else None


@part("tests")
def _tests(context: Context) -> dict[str, Any]:
    values, visual = context.values, context.buffers_of(DRAWN)
    _refuse_coverage_operations(context)
    alpha_test, stencil, depth = None, None, NO_DEPTH
    if values[GL.ALPHA_TEST] and values[GL.ALPHA_TEST_FUNC] != GL.ALWAYS:
        alpha_test = AlphaTest(COMPARISONS[values[GL.ALPHA_TEST_FUNC]], values[GL.ALPHA_TEST_REF])
    if values[GL.STENCIL_TEST] and visual.stencil:
        front, back = _stencil(context, _FRONT), _stencil(context, _BACK)
        stencil = front if front == back else front._replace(back=back)
    if values[GL.DEPTH_TEST] and visual.depth:
        depth = Depth(COMPARISONS[values[GL.DEPTH_FUNC]], values[GL.DEPTH_WRITEMASK])
    return {
        "scissor": scissor_of(context),
        "multisample": values[GL.MULTISAMPLE],
        "alpha_test": alpha_test,
        "stencil": stencil,
        "depth": depth,
    }


def color_mask(context: Context, place: int | None = None) -> int:
    """As `DrawState.color_mask`, for the buffer at one place in glDrawBuffers or for all of them together.

    Where there is no alpha buffer, alpha is cleared to 1 and never written.
    """
    red, green, blue, alpha = context.values[GL.COLOR_WRITEMASK]
    if masks := context.values[MASKS]:
        red, green, blue, alpha = map(any, zip(*of_drawn_buffers(context, MASKS))) if place is None else masks[place]
    mask: int = red | green << 1 | blue << 2 | (alpha and (context.values[DRAWN] or context.visual).alpha) << 3
    return 0 if context.values[GL.DRAW_BUFFER] == GL.NONE and not context.values[DRAWN] else mask


def _logic_op(context: Context) -> int | None:
    """It has no effect on buffers of floats, nor while sRGB is converted."""
    attached, srgb = context.values[DRAWN], context.values[GL.FRAMEBUFFER_SRGB]
    if attached.is_like_a_window(srgb) if attached else not srgb:
        return int(context.values[GL.LOGIC_OP_MODE] & 15)
    exempt = ("float", "srgb") if srgb else ("float",)
    if attached and not all(drawable.format.endswith(exempt) for _, drawable in attached.colors):
        raise UnsupportedError("logic operations need a framebuffer with one colour buffer, of 8-bit RGB or RGBA")
    return None


@part("blending")
def _blending(context: Context) -> dict[str, Any]:
    values = context.values
    blend, logic_op = None, None
    if values[GL.COLOR_LOGIC_OP]:
        logic_op = None if values[GL.LOGIC_OP_MODE] == GL.COPY else _logic_op(context)
    elif True in of_drawn_buffers(context, BLENDS):
        names: list[Any] = [_FACTORS[values[key]] for key in _BLEND_FACTORS]
        blend = Blend(*names, *(_EQUATIONS[values[key]] for key in _BLEND_EQUATIONS), values[GL.BLEND_COLOR])  # type: ignore[call-arg]
    per_buffer: tuple[tuple[bool, int], ...] = ()
    if values[BLENDS] or values[MASKS]:
        per_buffer = tuple((on, color_mask(context, place)) for place, on in enumerate(of_each_buffer(context, BLENDS)))
    return {"blend": blend, "logic_op": logic_op, "color_mask": color_mask(context), "per_buffer": per_buffer}


@command()
def glScissor(context: Context, x: int, y: int, width: int, height: int) -> None:
    context.set(GL.SCISSOR_BOX, rectangle_of(x, y, width, height))


@command()
def glSampleCoverage(context: Context, value: float, invert: bool) -> None:
    context.set(GL.SAMPLE_COVERAGE_VALUE, clamped(value))
    context.set(GL.SAMPLE_COVERAGE_INVERT, invert)


@command()
def glAlphaFunc(context: Context, func: int, ref: float) -> None:
    context.set(GL.ALPHA_TEST_FUNC, one_of(func, COMPARISONS))
    context.set(GL.ALPHA_TEST_REF, clamped(ref))


def _set_stencil(context: Context, face: int, first: int, *values: int) -> None:
    for keys in look_up(face, _STENCIL_KEYS):
        for key, value in zip(keys[first:], values):
            context.set(key, value)


@command()
def glStencilFunc(context: Context, func: int, ref: int, mask: int) -> None:
    glStencilFuncSeparate(context, GL.FRONT_AND_BACK, func, ref, mask)


@command()
def glStencilFuncSeparate(context: Context, face: int, func: int, ref: int, mask: int) -> None:
    _set_stencil(context, face, 0, one_of(func, COMPARISONS), signed(ref), signed(mask))


@command()
def glStencilOp(context: Context, fail: int, zfail: int, zpass: int) -> None:
    glStencilOpSeparate(context, GL.FRONT_AND_BACK, fail, zfail, zpass)


@command()
def glStencilOpSeparate(context: Context, face: int, sfail: int, dpfail: int, dppass: int) -> None:
    _set_stencil(context, face, 4, *(one_of(each, _OPERATIONS) for each in (sfail, dpfail, dppass)))


@command()
def glStencilMask(context: Context, mask: int) -> None:
    glStencilMaskSeparate(context, GL.FRONT_AND_BACK, mask)


@command()
def glStencilMaskSeparate(context: Context, face: int, mask: int) -> None:
    _set_stencil(context, face, 3, signed(mask))


@command()
def glDepthFunc(context: Context, func: int) -> None:
    context.set(GL.DEPTH_FUNC, one_of(func, COMPARISONS))


@command()
def glDepthMask(context: Context, flag: bool) -> None:
    context.set(GL.DEPTH_WRITEMASK, flag)


@command()
def glColorMask(context: Context, red: bool, green: bool, blue: bool, alpha: bool) -> None:
    context.set(GL.COLOR_WRITEMASK, (red, green, blue, alpha))
    context.set(MASKS, None)


@command()
def glBlendFunc(context: Context, sfactor: int, dfactor: int) -> None:
    glBlendFuncSeparate(context, sfactor, dfactor, sfactor, dfactor)


@command()
def glBlendFuncSeparate(
    context: Context, sfactorRGB: int, dfactorRGB: int, sfactorAlpha: int, dfactorAlpha: int
) -> None:
    factors = sfactorRGB, dfactorRGB, sfactorAlpha, dfactorAlpha
    checked = [one_of(*pair) for pair in zip(factors, (_FACTORS, _DESTINATION_FACTORS) * 2)]
    for key, value in zip(_BLEND_FACTORS, checked):
        context.set(key, value)


@command()
def glBlendEquation(context: Context, mode: int) -> None:
    glBlendEquationSeparate(context, mode, mode)


@command()
def glBlendEquationSeparate(context: Context, modeRGB: int, modeAlpha: int) -> None:
    for key, value in zip(_BLEND_EQUATIONS, [one_of(modeRGB, _EQUATIONS), one_of(modeAlpha, _EQUATIONS)]):
        context.set(key, value)


@command()
def glBlendColor(context: Context, red: float, green: float, blue: float, alpha: float) -> None:
    context.set(GL.BLEND_COLOR, tuple(map(clamped, (red, green, blue, alpha))))


@command()
def glLogicOp(context: Context, opcode: int) -> None:
    context.set(GL.LOGIC_OP_MODE, one_of(opcode, range(GL.CLEAR, GL.SET + 1)))
