"""Which versions and extensions there are, and what each allows."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..interface import Stage
from .log import GlslError, Token, log_line

DESKTOP_VERSIONS = (110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460)
ES_VERSIONS = (100, 300)
NEVER = 1000

DESKTOP_EXTENSIONS = frozenset(
    f"GL_{name}"
    for name in """
    ARB_arrays_of_arrays ARB_compatibility ARB_conservative_depth ARB_draw_buffers ARB_draw_instanced
    ARB_explicit_attrib_location ARB_explicit_uniform_location ARB_fragment_coord_conventions
    ARB_separate_shader_objects ARB_shader_bit_encoding ARB_shader_texture_lod ARB_shading_language_420pack
    ARB_shading_language_packing ARB_texture_multisample ARB_texture_rectangle ARB_uniform_buffer_object
    EXT_gpu_shader4 EXT_texture_array
    """.split()  # noqa: SIM905
)
ES_EXTENSIONS = frozenset(
    f"GL_{name}"
    for name in (
        "EXT_draw_buffers",
        "EXT_frag_depth",
        "EXT_shader_texture_lod",
        "OES_standard_derivatives",
        "OES_texture_3D",
    )
)


class Since(NamedTuple):
    """The first desktop and ES versions that have something, and the extensions that bring it earlier."""

    desktop: int
    es: int = NEVER
    extensions: str = ""


ALWAYS = Since(110, 100)
DESKTOP = Since(110)
V120 = Since(120, 300)
V130 = Since(130, 300)
INTEGERS = Since(130, 300, "EXT_gpu_shader4")
PRECISION = Since(130, 100)
CONVERSIONS = Since(120)
UNIFORM_BLOCKS = Since(140, 300, "ARB_uniform_buffer_object")
STAGE_BLOCKS = Since(150)
ATTRIBUTE_LOCATIONS = Since(330, 300, "ARB_explicit_attrib_location ARB_separate_shader_objects")
VARYING_LOCATIONS = Since(410, NEVER, "ARB_separate_shader_objects")
UNIFORM_LOCATIONS = Since(430, NEVER, "ARB_explicit_uniform_location")
COORDINATE_CONVENTIONS = Since(150, NEVER, "ARB_fragment_coord_conventions")
CONSERVATIVE_DEPTH = Since(420, NEVER, "ARB_conservative_depth")
PACK_420 = Since(420, NEVER, "ARB_shading_language_420pack")
ARRAYS_OF_ARRAYS = Since(430, NEVER, "ARB_arrays_of_arrays")
V400 = Since(400)


def version_name(version: int, es: bool) -> str:
    return f"GLSL {'ES ' if es else ''}{version // 100}.{version % 100:02}"


@dataclass
class Language:
    """The dialect of one shader, as its directives set it, and the warnings and errors so far."""

    stage: Stage
    version: int = 110
    es: bool = False
    profile: str = ""
    extensions: set[str] = field(default_factory=set)  # without "GL_"
    all_invariant: bool = False  # by a pragma
    warnings: list[str] = field(default_factory=list)
    errors: list[GlslError] = field(default_factory=list)

    @property
    def name(self) -> str:
        return version_name(self.version, self.es)

    @property
    def known_extensions(self) -> frozenset[str]:
        return ES_EXTENSIONS if self.es else DESKTOP_EXTENSIONS

    @property
    def compatibility(self) -> bool:
        """Whether fixed function's state and attributes can be named."""
        asked = self.profile == "compatibility" or "ARB_compatibility" in self.extensions
        return not self.es and (self.version <= 140 or asked)

    @property
    def keeps_deprecated(self) -> bool:
        """Like Mesa, core shaders before 4.20 still have gl_FragColor and texture2D."""
        return self.compatibility or not self.has(Since(420, 300))

    def has(self, since: Since) -> bool:
        if self.version >= (since.es if self.es else since.desktop):
            return True
        return not self.extensions.isdisjoint(since.extensions.split())

    def lacks(self, since: Since, what: str) -> str:
        first = since.es if self.es else since.desktop
        ways = [version_name(first, self.es)] if first != NEVER else []
        ways += [f"GL_{name}" for name in since.extensions.split() if f"GL_{name}" in self.known_extensions]
        if len(ways) > 2:
            ways = ways[:1]  # a long list of extensions would hide the plain cure
        if not ways:
            return f"{self.name} does not allow {what}"
        return f"{self.name} does not allow {what} ({' or '.join(ways)} is needed)"

    def require(self, since: Since, place: Token, what: str) -> None:
        if not self.has(since):
            raise GlslError(place, self.lacks(since, what))

    def warn(self, place: Token, message: str) -> None:
        if len(self.warnings) < 100:
            self.warnings.append(log_line(place, "warning", message))
