"""Wavefront material libraries."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...errors import InputError
from .numbers import usual_spelling
from .parts import Rgb, Surface, SurfaceTexture
from .paths import naming
from .pieces import warn
from .references import Pictures, Pixels, find_beside
from .text import read_text

Statements = dict[str, tuple[int, str]]  # for a keyword, its line and the rest of it

_CONTINUED = re.compile(r"\\[ \t]*$", re.MULTILINE)
_NUMBER = r"[-+]?[\d.,]+(?:e[-+]?\d+)?"
_MAP_OPTION = re.compile(rf"-(?:(o|s|t|mm)((?:\s+{_NUMBER}){{1,3}})|([a-z_]+)\s+(\"[^\"]*\"|\S+))\s+", re.I)
_NOT_DRAWN = ("bump", "map_bump", "norm", "map_kn", "disp", "map_disp", "decal", "refl", "map_refl")


def logical_lines(text: str) -> list[str]:
    """The lines, with a continued one joined where it starts and blanks in place of its rest."""
    lines = text.split("\n")
    if "\\" in text and _CONTINUED.search(text):
        start, gathered = 0, []
        for number, line in enumerate([*lines, ""]):
            line = line.strip()
            if line.endswith("\\") and "#" not in line:
                gathered.append(line[:-1])
                continue
            if gathered:
                lines[start : number + 1] = [" ".join([*gathered, line])] + [""] * len(gathered)
            start, gathered = number + 1, []
    return lines


class Materials:
    """The materials of an OBJ file's libraries. Only those that are used are checked and have their pictures read."""

    def __init__(self, obj_path: Path, library_lines: list[str]) -> None:
        self._obj_path = obj_path
        self._pictures = Pictures()
        self._known: dict[str, tuple[Path, Statements]] = {}
        self._lacks_library = False
        self.ignored: set[str] = set()
        for line in dict.fromkeys(library_lines):
            for path in self._libraries(line):
                self._read(path)

    def surface(self, name: str) -> tuple[Surface | None, np.ndarray]:
        """The material, and the scale and offset of its texture coordinates as rows."""
        alike = (known for known in self._known if known.casefold() == name.casefold())
        found = self._known.get(name) or self._known.get(next(alike, name))
        if found is None:
            if name not in ("", "(null)", "None") and not self._lacks_library:
                warn(self._obj_path, f"drawn without the material {name!r}, which no material library has")
            return None, np.array([[1, 1], [0, 0]])
        path, statements = found
        with naming(path):
            options, texture = self._texture(path, statements)
            glow_options, glow = self._map(path, *statements.get("map_ke", (0, "")))
            options = options if texture else glow_options
            self.ignored |= {keyword for keyword in _NOT_DRAWN if statements.get(keyword, (0, ""))[1]}
            mapping = [_numbers(*options.get(key, (0, usual)), 2, usual) for key, usual in (("s", "1"), ("o", "0"))]
            return _surface(name, statements, texture, glow), np.array(mapping)

    def _libraries(self, line: str) -> Iterator[Path]:
        """A line names one library with spaces in its name, or several."""
        names = re.split(r"(?<=\.mtl)\s+|(?<=\.mtl\")\s+", line, flags=re.IGNORECASE)
        for name in names:
            try:
                yield find_beside(self._obj_path, name.strip('"'))
            except InputError as error:
                if not name.startswith("#"):
                    self._lacks_library = True
                    warn(self._obj_path, f"drawn without a material library: {error}")

    def _read(self, path: Path) -> None:
        statements: Statements = {}
        for number, line in enumerate(logical_lines(read_text(path)), 1):
            keyword, rest, *_ = *line.strip().split(None, 1), "", ""
            if keyword.lower() == "newmtl":
                statements = {}
                self._known.setdefault(" ".join(rest.split()), (path, statements))
            else:
                statements[keyword.lower()] = number, rest

    def _texture(self, path: Path, statements: Statements) -> tuple[Statements, SurfaceTexture | None]:
        options, pixels = self._map(path, *statements.get("map_kd", (0, "")))
        mask_options, mask = self._map(path, *statements.get("map_d", (0, "")))
        if mask is not None:
            options, pixels = options or mask_options, _masked(pixels, mask)
        if pixels is None:
            return {}, None
        clamps = options.get("clamp", (0, ""))[1].lower() == "on"
        return options, SurfaceTexture(pixels, ("clamp-to-edge", "clamp-to-edge") if clamps else ("repeat", "repeat"))

    def _map(self, path: Path, line: int, rest: str) -> tuple[Statements, Pixels | None]:
        options: Statements = {}
        while match := _MAP_OPTION.match(rest):
            options[(match[1] or match[3]).lower()] = line, match[2] or match[4]
            rest = rest[match.end() :]
        name = re.sub(r"(?<=\.\w{3})\s+#.*", "", rest).strip('"')
        return options, self._pictures.named(path, name) if name else None


def _masked(pixels: Pixels | None, mask: Pixels) -> Pixels:
    """The picture with the mask's alpha, or its grey if it is opaque."""
    if mask is pixels:
        return mask
    masked = np.full_like(mask, 255) if pixels is None else pixels.copy()
    rows, columns = (np.arange(masked.shape[axis]) * mask.shape[axis] // masked.shape[axis] for axis in (0, 1))
    masked[..., 3] = mask[..., 3 if mask[..., 3].min() < 255 else 0][np.ix_(rows, columns)]
    return masked


def _numbers(line: int, text: str, count: int, filler: str | None = None) -> list[float]:
    """`count` numbers. A colour may be given as one grey."""
    words = [word for word in usual_spelling(text).split() if word.lower() not in ("xyz", "-halo")]
    words += [filler] * count if filler else words * (count - 1) if len(words) == 1 else []
    try:
        values = [float(word) for word in words[:count]]
    except ValueError:
        values = []
    if len(values) < count or not all(map(math.isfinite, values)):
        raise InputError(f"line {line}: {text[:40]!r} is not {'a number' if count == 1 else f'{count} numbers'}")
    return values


def _surface(name: str, statements: Statements, texture: SurfaceTexture | None, glow: Pixels | None) -> Surface:
    def number(keyword: str, default: float) -> float:
        return _numbers(*statements[keyword], 1)[0] if keyword in statements else default

    def color(keyword: str, default: Rgb) -> Rgb:
        if keyword not in statements or statements[keyword][1].lower().startswith("spectral"):
            return default
        red, green, blue = (min(max(value, 0.0), 1.0) for value in _numbers(*statements[keyword], 3))
        return red, green, blue

    black, white = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
    diffuse = color("kd", white if "map_kd" in statements and texture else Surface().diffuse)
    if texture and "map_kd" in statements and diffuse == black:  # to such exporters the picture replaces the colour
        diffuse = white
    ambient = color("ka", white)
    shininess = min(max(number("ns", 0.0), 0.0), 128.0)
    # Exporters disagree on whether Tr 1 is clear or opaque, and nobody means a surface that cannot be seen.
    opacity = min(max(number("d", 1 - number("tr", 0.0) or 1.0), 0.0), 1.0)
    if glow is not None and (tint := color("ke", white)) not in (black, white):
        glow = np.rint(glow * np.array([*tint, 1], np.float32)).astype(np.uint8)
    return Surface(
        name,
        ambient=diffuse if ambient == white else ambient,  # Blender writes white for "all of the diffuse colour"
        diffuse=diffuse,
        specular=color("ks", black) if shininess and number("illum", 2) >= 2 else black,
        emission=black if "map_ke" in statements else color("ke", black),
        shininess=shininess,
        opacity=opacity,
        texture=texture,
        lit=number("illum", 2) != 0,
        emission_texture=None if glow is None else SurfaceTexture(glow),
    )
