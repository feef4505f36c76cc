"""Colour indices, which an RGBA window keeps and never shows, and the imaging subset, which is refused."""

from ..base.arguments import Floats, exactly
from ..base.enums import GL
from ..base.variables import declare
from ..context.context import Context
from ..context.queries import UNSUPPORTED_SWITCHES
from ..context.registry import command, refuse

declare(GL.CURRENT_INDEX, 1.0, GL.CURRENT_BIT)
declare(GL.INDEX_CLEAR_VALUE, 0.0, GL.COLOR_BUFFER_BIT)
declare(GL.INDEX_WRITEMASK, 0xFFFFFFFF, GL.COLOR_BUFFER_BIT)


@command(*(f"glIndex{kind}{vector}" for kind in ("d", "f", "i", "s", "ub") for vector in ("", "v")), inside=True)
def set_index(context: Context, c: Floats) -> None:
    context.set(GL.CURRENT_INDEX, exactly(c, 1)[0])


@command()
def glClearIndex(context: Context, c: float) -> None:
    context.set(GL.INDEX_CLEAR_VALUE, c)


@command()
def glIndexMask(context: Context, mask: int) -> None:
    context.set(GL.INDEX_WRITEMASK, mask)


_IMAGING = "belongs to OpenGL's optional imaging subset (GL_ARB_imaging), which wgpu-renderer leaves out"
_FUNCTIONS = """ColorSubTable ColorTable ColorTableParameterfv ColorTableParameteriv ConvolutionFilter1D
    ConvolutionFilter2D ConvolutionParameterf ConvolutionParameterfv ConvolutionParameteri ConvolutionParameteriv
    CopyColorSubTable CopyColorTable CopyConvolutionFilter1D CopyConvolutionFilter2D GetColorTable
    GetColorTableParameterfv GetColorTableParameteriv GetConvolutionFilter GetConvolutionParameterfv
    GetConvolutionParameteriv GetHistogram GetHistogramParameterfv GetHistogramParameteriv GetMinmax
    GetMinmaxParameterfv GetMinmaxParameteriv GetSeparableFilter Histogram Minmax ResetHistogram ResetMinmax
    SeparableFilter2D"""
_SWITCHES = """COLOR_TABLE POST_CONVOLUTION_COLOR_TABLE POST_COLOR_MATRIX_COLOR_TABLE CONVOLUTION_1D CONVOLUTION_2D
    SEPARABLE_2D HISTOGRAM MINMAX"""
refuse(_IMAGING, *(f"gl{name}" for name in _FUNCTIONS.split()))
UNSUPPORTED_SWITCHES.update({getattr(GL, name): _IMAGING for name in _SWITCHES.split()})
