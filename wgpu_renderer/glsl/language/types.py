"""GLSL's types. They are values: two structures with the same name and members are the same type."""

import functools
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..interface import DataType
from .log import MAX_COMPONENTS, MAX_MEMBERS, MAX_TYPE_NESTING, GlslError, Token

SCALARS = ("float", "int", "uint", "bool")
_PREFIXES = {"float": "", "int": "i", "uint": "u", "bool": "b"}


class Type(NamedTuple):
    name: str
    base: str  # one of SCALARS, or "void", "sampler", "struct" or "array"
    rows: int = 1
    columns: int = 1
    components: int = 1  # the scalars in it, which is the length of a constant's value
    inner: Any = None  # an array's element type
    length: int = 0  # of an array; 0 while it has no size
    members: tuple[tuple[str, Any], ...] = ()
    bases: frozenset[str] = frozenset()  # `base` of itself and of everything in it
    depth: int = 0

    def __str__(self) -> str:
        return self.name

    @property
    def is_basic(self) -> bool:
        return self.base in SCALARS

    @property
    def is_numeric(self) -> bool:
        return self.base in ("float", "int", "uint")

    @property
    def is_integer(self) -> bool:
        return self.base in ("int", "uint")

    @property
    def is_scalar(self) -> bool:
        return self.components == 1 and self.base in SCALARS

    @property
    def is_vector(self) -> bool:
        return self.rows > 1 and self.columns == 1

    @property
    def is_matrix(self) -> bool:
        return self.columns > 1

    @property
    def is_array(self) -> bool:
        return self.base == "array"

    @property
    def is_unsized(self) -> bool:
        return self.base == "array" and (self.length == 0 or self.inner.is_unsized)

    @property
    def element(self) -> "Type":
        """What indexing gives."""
        return self.inner if self.is_array else basic(self.base, self.rows if self.is_matrix else 1)

    @property
    def extent(self) -> int:
        """How many elements indexing can reach."""
        return self.length if self.is_array else self.columns if self.is_matrix else self.rows

    @property
    def innermost(self) -> "Type":
        return self.inner.innermost if self.is_array else self

    @property
    def parts(self) -> list["Type"]:
        """The types of its members, elements, columns or components."""
        return [member for _, member in self.members] if self.base == "struct" else [self.element] * self.extent

    def with_base(self, base: str) -> "Type":
        return basic(base, self.rows, self.columns)

    def arranged(self, first: "Type", given: list[Any], zero: Any, one: Any) -> list[Any]:
        """Its components, when a constructor is given these, and its first argument is of the type `first`."""
        cells = [(column, row) for column in range(self.columns) for row in range(self.rows)]
        if self.is_matrix and first.is_matrix:
            return [
                given[c * first.rows + r] if c < first.columns and r < first.rows else one if c == r else zero
                for c, r in cells
            ]
        if len(given) == 1:
            return [given[0] if column == row or not self.is_matrix else zero for column, row in cells]
        return given[: self.components]


@functools.cache
def basic(base: str, rows: int = 1, columns: int = 1) -> Type:
    if columns > 1:
        name = f"mat{columns}" if rows == columns else f"mat{columns}x{rows}"
    else:
        name = base if rows == 1 else f"{_PREFIXES[base]}vec{rows}"
    return Type(name, base, rows, columns, rows * columns, bases=frozenset([base]))


def _within_limits(made: Type, place: Token | None) -> Type:
    if made.components > MAX_COMPONENTS:
        raise GlslError(place, f"`{made}` is too large: a type may have {MAX_COMPONENTS} components")
    if made.depth > MAX_TYPE_NESTING:
        raise GlslError(place, f"arrays and structures may be nested {MAX_TYPE_NESTING} deep")
    return made


def array_of(element: Type, length: int, place: Token | None = None) -> Type:
    stem, bracket, rest = element.name.partition("[")
    name = f"{stem}[{length or ''}]{bracket}{rest}"
    bases = element.bases | {"array"}
    made = Type(name, "array", 1, 1, element.components * length, element, length, (), bases, element.depth + 1)
    return _within_limits(made, place)


def structure(name: str, members: list[tuple[str, Type]], place: Token | None = None) -> Type:
    if len(members) > MAX_MEMBERS:
        raise GlslError(place, f"`{name}` has more than {MAX_MEMBERS} members")
    kinds = [kind for _, kind in members]
    bases = frozenset(["struct"]).union(*(kind.bases for kind in kinds))
    components, depth = sum(kind.components for kind in kinds), 1 + max(kind.depth for kind in kinds)
    return _within_limits(Type(name, "struct", 1, 1, components, None, 0, tuple(members), bases, depth), place)


def vectors_in(kind: Type, path: str = "") -> Iterator[tuple[str, Type]]:
    """Each scalar, vector and matrix column, with the WGSL that selects it."""
    if kind.is_scalar or kind.is_vector:
        yield path, kind
    else:
        for index, part in enumerate(kind.parts):
            yield from vectors_in(part, f"{path}.m{index}" if kind.members else f"{path}[{index}]")


VOID = Type("void", "void", components=0, bases=frozenset(["void"]))
FLOAT, INT, UINT, BOOL = (basic(base) for base in SCALARS)
VEC4, MAT4 = basic("float", 4), basic("float", 4, 4)

# For each target, the enums of its float, int, uint and shadow samplers.
_SAMPLER_ENUMS = {
    "1D": (0x8B5D, 0x8DC9, 0x8DD1, 0x8B61),
    "2D": (0x8B5E, 0x8DCA, 0x8DD2, 0x8B62),
    "3D": (0x8B5F, 0x8DCB, 0x8DD3),
    "Cube": (0x8B60, 0x8DCC, 0x8DD4, 0x8DC5),
    "2DRect": (0x8B63, 0x8DCD, 0x8DD5, 0x8B64),
    "1DArray": (0x8DC0, 0x8DCE, 0x8DD6, 0x8DC3),
    "2DArray": (0x8DC1, 0x8DCF, 0x8DD7, 0x8DC4),
    "Buffer": (0x8DC2, 0x8DD0, 0x8DD8),
    "2DMS": (0x9108, 0x9109, 0x910A),
    "2DMSArray": (0x910B, 0x910C, 0x910D),
}
_VECTOR_ENUMS = {
    "float": (0x1406, 0x8B50, 0x8B51, 0x8B52),
    "int": (0x1404, 0x8B53, 0x8B54, 0x8B55),
    "uint": (0x1405, 0x8DC6, 0x8DC7, 0x8DC8),
    "bool": (0x8B56, 0x8B57, 0x8B58, 0x8B59),
}
_MATRIX_ENUMS = ((0x8B5A, 0x8B65, 0x8B66), (0x8B67, 0x8B5B, 0x8B68), (0x8B69, 0x8B6A, 0x8B5C))


class SamplerKind(NamedTuple):
    target: Any
    scalar: Any
    shadow: bool
    gl_enum: int


SAMPLERS = {
    f"{prefix}sampler{target}{suffix}": SamplerKind(target, scalar, bool(suffix), enum)
    for target, enums in _SAMPLER_ENUMS.items()
    for (prefix, scalar, suffix), enum in zip(
        [("", "float", ""), ("i", "int", ""), ("u", "uint", ""), ("", "float", "Shadow")], enums
    )
}

NAMED = {kind.name: kind for kind in (VOID, *(basic(base, rows) for base in SCALARS for rows in (1, 2, 3, 4)))}
NAMED |= {f"mat{columns}x{rows}": basic("float", rows, columns) for columns in (2, 3, 4) for rows in (2, 3, 4)}
NAMED |= {f"mat{size}": basic("float", size, size) for size in (2, 3, 4)}
NAMED |= {name: Type(name, "sampler", bases=frozenset(["sampler"])) for name in SAMPLERS}


def data_type(kind: Type) -> DataType:
    if kind.base == "sampler":
        return DataType(kind.name, SAMPLERS[kind.name].gl_enum, "int", 1, 1, True)
    enum = _MATRIX_ENUMS[kind.columns - 2][kind.rows - 2] if kind.is_matrix else _VECTOR_ENUMS[kind.base][kind.rows - 1]
    base: Any = kind.base
    return DataType(kind.name, enum, base, kind.rows, kind.columns)
