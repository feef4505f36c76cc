"""Per-fragment operations (OpenGL 1.5, section 4.1). Names are WebGPU's wherever it has one."""

from typing import NamedTuple

from .values import CLEAR, Color, Compare


class AlphaTest(NamedTuple):
    compare: Compare
    reference: float


class Stencil(NamedTuple):
    compare: Compare = "always"
    reference: int = 0
    read_mask: int = 255
    write_mask: int = 255
    fail: str = "keep"
    depth_fail: str = "keep"
    depth_pass: str = "keep"
    back: "Stencil | None" = None  # for back faces, if theirs differs

    @property
    def writes(self) -> bool:
        own = bool(self.write_mask) and {self.fail, self.depth_fail, self.depth_pass} != {"keep"}
        return own or (self.back is not None and self.back.writes)


class Depth(NamedTuple):
    compare: Compare = "less"
    write: bool = True


class Blend(NamedTuple):
    """Factors are WebGPU's, and "constant-alpha" and "one-minus-constant-alpha"."""

    source: str = "src-alpha"
    destination: str = "one-minus-src-alpha"
    source_alpha: str = "src-alpha"
    destination_alpha: str = "one-minus-src-alpha"
    equation: str = "add"
    alpha_equation: str = "add"
    constant: Color = CLEAR


class SampleCounter:
    """An occlusion query. `Target.count` tells how many samples passed in the draws that named it."""


NO_DEPTH = Depth("always", False)
OVER = Blend(source_alpha="one")  # Porter and Duff's operator: right in alpha too
