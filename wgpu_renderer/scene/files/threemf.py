"""3MF: the objects of its build, with their colours and textures.

trimesh's reader drops those, skips objects that are missing, and follows any number of nested components.
"""

import functools
import io
import zipfile
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element

import numpy as np

from ...errors import InputError, LimitError
from .images import decode_image
from .instances import Branch, placed_pieces
from .parts import Surface, SurfaceTexture
from .paths import MAX_FILE_BYTES, naming
from .pieces import Array, Piece, warn
from .text import parse_xml

_PATH = "{http://schemas.microsoft.com/3dmanufacturing/production/2015/06}path"
_WHITE = (1.0, 1.0, 1.0)
_WRAPS = {"mirror": "mirror-repeat", "clamp": "clamp-to-edge", "none": "clamp-to-edge"}
_NOT_DRAWN = ("beamlattice", "booleanshape", "displacementmesh", "levelset")

Key = tuple[str, str]  # a model part's name, and an id in it


def read(data: bytes, path: Path) -> list[Piece]:
    package = _Package(data)
    relations = package.xml("_rels/.rels") if "_rels/.rels" in package.names else ()
    targets = (each.get("Target", "") for each in relations if each.get("Type", "").endswith("/3dmodel"))
    root = next(targets, "3D/3dmodel.model")
    pieces = placed_pieces(_references(package.xml(root).findall("{*}build/{*}item"), root), package.object)
    if package.ignored:
        names = ", ".join(sorted(package.ignored))
        if not any(len(piece.faces) for piece in pieces):
            raise InputError(f"it has only what is not supported: {names}")
        warn(path, f"drawn without what is not supported: {names}")
    return pieces


class _Package:
    def __init__(self, data: bytes) -> None:
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except Exception:  # zipfile raises many kinds
            raise InputError("not a 3MF file, or cut short: it is not a whole ZIP archive") from None
        if sum(entry.file_size for entry in self._archive.infolist()) > MAX_FILE_BYTES:
            raise LimitError(f"unpacked, it is larger than the limit of {MAX_FILE_BYTES >> 30} GiB")
        self.names = {_usual(name): name for name in self._archive.namelist()}
        self.ignored: set[str] = set()
        self.xml = functools.cache(self._xml)
        self._resources = functools.cache(self._resources_of)
        self._table = functools.cache(self._table_of)

    def object(self, key: Key) -> Branch:
        element = self._resource(key)
        with naming(f"object {key[1][:20]}"):
            self.ignored |= {name for name in _NOT_DRAWN if element.find(f".//{{*}}{name}") is not None}
            pieces = [piece for mesh in element.findall("{*}mesh") for piece in self._pieces(mesh, element, key[0])]
            return Branch(pieces, _references(element.findall("{*}components/{*}component"), key[0]))

    def _pieces(self, mesh: Element, owner: Element, part: str) -> list[Piece]:
        positions = _numbers(mesh.findall("{*}vertices/{*}vertex"), ("x", "y", "z"), float)
        triangles = mesh.findall("{*}triangles/{*}triangle")
        faces = _within(_numbers(triangles, ("v1", "v2", "v3"), int), len(positions), "vertex")
        groups: dict[str | None, list[int]] = {}
        for number, triangle in enumerate(triangles):
            group = triangle.get("pid", owner.get("pid")) if "p1" in triangle.attrib else owner.get("pid")
            groups.setdefault(group, []).append(number)
        pieces = []
        for group, numbers in groups.items():
            piece = Piece(positions, faces[numbers])
            values, surface = (None, None) if group is None else self._table((part, group))
            if values is not None:
                usual = owner.get("pindex", "0")
                stated = (triangles[number].attrib for number in numbers)
                words = [[each.get(name, each.get("p1", usual)) for name in ("p1", "p2", "p3")] for each in stated]
                chosen = values[_within(_array(words, int), len(values), "property").ravel()]
                piece = piece.unshared()._replace(surface=surface)
                piece = piece._replace(texcoords=chosen) if surface else piece._replace(colors=chosen)
            pieces.append(piece)
        return pieces

    def _table_of(self, key: Key) -> tuple[Array | None, Surface | None]:
        """A property group's colours, or its texture coordinates and their surface."""
        group = self._resource(key)
        kind = group.tag.rpartition("}")[2]
        if kind in ("basematerials", "colorgroup"):
            words = [each.get("displaycolor") or each.get("color") or "" for each in group]
            colors = np.array([_color(word) for word in words]).reshape(-1, 4)
            # Only a layer of a multiproperty group is meant to show through, so an alpha of zero is never meant.
            return np.column_stack([colors[:, :3], np.where(colors[:, 3] > 0, colors[:, 3], 1)]), None
        if kind != "texture2dgroup":
            self.ignored.add(kind[:40])
            return None, None
        picture = self._resource((key[0], group.get("texid", "")))
        with naming(picture.get("path", "")):
            pixels = decode_image(self._bytes(picture.get("path", "")))
        pixels[..., 3] = 255
        across, along = (_WRAPS.get(picture.get(f"tilestyle{axis}", ""), "repeat") for axis in "uv")
        texture = SurfaceTexture(pixels, (across, along))  # type: ignore[arg-type]
        return _numbers(group.findall("{*}tex2coord"), ("u", "v"), float), Surface("", _WHITE, _WHITE, texture=texture)

    def _resource(self, key: Key) -> Element:
        if (found := self._resources(key[0]).get(key[1])) is None:
            raise InputError(f"there is no resource {key[1][:20]!r} in {key[0]}")
        return found

    def _resources_of(self, part: str) -> dict[str | None, Element]:
        return {each.get("id"): each for each in self.xml(part).findall("{*}resources/*")}

    def _xml(self, part: str) -> Element:
        data = self._bytes(part)
        with naming(part):
            return parse_xml(data)

    def _bytes(self, part: str) -> bytes:
        if _usual(part) not in self.names:
            raise InputError(f"the archive has no {part!r}")
        try:
            return self._archive.read(self.names[_usual(part)])
        except Exception as error:
            raise InputError(f"the archive is damaged at {part!r}: {error}") from None


def _usual(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def _references(elements: list[Element], part: str) -> list[tuple[Key, Array]]:
    references = []
    for element in elements:
        matrix = np.eye(4)
        if words := element.get("transform", "").split():
            if len(words) != 12:
                raise InputError(f"a transform has {len(words)} numbers, and must have 12")
            matrix[:3] = _array(words, float).reshape(4, 3).T
        references.append(((element.get(_PATH, part), element.get("objectid", "")), matrix))
    return references


def _numbers(elements: list[Element], names: tuple[str, ...], kind: type) -> Array:
    return _array([each.get(name, f"no {name}") for each in elements for name in names], kind).reshape(-1, len(names))


def _array(words: list[str] | list[list[str]], kind: type) -> Array:
    try:
        return np.array(words, kind)
    except (ValueError, OverflowError) as error:
        raise InputError(f"a number is missing or damaged: {str(error)[:80]}") from None


def _within(indices: Array, count: int, noun: str) -> Array:
    if (wrong := (indices < 0) | (indices >= count)).any():
        raise InputError(f"there is no {noun} {indices[wrong][0]}; it has {count:,}, counted from 0")
    return indices


def _color(word: str) -> list[float]:
    try:
        red, green, blue, alpha = bytes.fromhex(word.strip().removeprefix("#").ljust(8, "f"))
    except ValueError:
        raise InputError(f"{word[:20]!r} is not a colour") from None
    return [red / 255, green / 255, blue / 255, alpha / 255]
