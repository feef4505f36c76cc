"""A glTF or GLB file's JSON and bytes, and its primitives' arrays as trimesh decodes them."""

import base64
import importlib.util
import io
import json
import struct
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

import msgspec
import numpy as np
from trimesh.exchange import gltf

from ...errors import InputError
from .gltf_schema import Accessor, Document, Meshopt, Primitive, Source, View, item
from .paths import MAX_FILE_BYTES, naming, read_bytes
from .pieces import Array
from .references import find_beside
from .text import decode_text

_COMPONENT_BYTES = {5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
_DRACO = "KHR_draco_mesh_compression"
# A file that requires one of these still has the right shape without it.
_HARMLESS = ("KHR_materials_", "KHR_texture_", "EXT_texture_", "KHR_lights_", "KHR_technique", "MSFT_texture_")
_READ = ("KHR_mesh_quantization", _DRACO, "EXT_mesh_gpu_instancing", "KHR_node_visibility")
_READ_WITH_EXTRA = ("EXT_meshopt_compression", "KHR_meshopt_compression")
_BEST_MESHOPT_RATIO = 1024
_MAX_UNSTORED = 1 << 24  # elements of an accessor that has no bytes to vouch for its count


class GltfData:
    def __init__(self, data: bytes, path: Path) -> None:
        self.path = path
        text, self._chunk = _chunks(data) if data.startswith(b"glTF") else (data, None)
        self.json, self.document = _document(text)
        self._buffers: dict[int, memoryview] = {}
        self._unpacked: dict[int, memoryview] = {}

    def source(self, source: Source) -> bytes | memoryview:
        if source.uri is None:
            if source.buffer_view is None:
                raise InputError("it has no uri")
            return self._view(source.buffer_view)
        if source.uri[:5].lower() != "data:":
            try:
                return read_bytes(find_beside(self.path, unquote(source.uri)))
            except InputError:
                return read_bytes(find_beside(self.path, source.uri))
        kind, _, payload = source.uri.partition(",")
        try:
            return base64.b64decode(unquote(payload) + "==") if kind.endswith("base64") else unquote_to_bytes(payload)
        except ValueError:
            raise InputError("its data URI is damaged") from None

    def arrays(self, wanted: dict[str, int], primitive: Primitive | None = None) -> dict[str, Array]:
        """The wanted accessors as (count, width) arrays. trimesh checks no bounds and ignores sparse values."""
        accessors = {name: item(self.document.accessors, index, "accessor") for name, index in wanted.items()}
        sparse_parts = {}
        for name, accessor in accessors.items():
            if (sparse := accessor.sparse) is not None:
                where, what = sparse.indices, sparse.values
                sparse_parts[f"{name} sparse indices"] = Accessor(
                    sparse.count, where.component_type, "SCALAR", where.buffer_view, where.byte_offset
                )
                sparse_parts[f"{name} sparse values"] = Accessor(
                    sparse.count, accessor.component_type, accessor.type, what.buffer_view, what.byte_offset
                )
        arrays = self._decoded(accessors | sparse_parts, primitive)
        for name, accessor in accessors.items():
            if accessor.sparse is not None:
                places = arrays.pop(f"{name} sparse indices").ravel()
                if places.max() >= len(arrays[name]):
                    raise InputError(f"{name}: sparse index {places.max()} is past its {accessor.count} elements")
                arrays[name] = arrays[name].copy()
                arrays[name][places] = arrays.pop(f"{name} sparse values")
            is_fraction = (accessor.normalized and name != "indices") or name == "COLOR_0"
            if is_fraction and arrays[name].dtype.kind != "f":
                arrays[name] = np.maximum(arrays[name] / np.iinfo(arrays[name].dtype).max, -1)
        return arrays

    def _decoded(self, accessors: dict[str, Accessor], primitive: Primitive | None) -> dict[str, Array]:
        """Hand trimesh a document of one primitive and bytes already read, so that it opens nothing itself."""
        blobs: list[memoryview] = []
        views: list[dict[str, int]] = []

        def add_view(index: int) -> int:
            blobs.append(self._view(index))
            stride = self.document.buffer_views[index].byte_stride
            views.append(
                {"buffer": len(views), "byteLength": len(blobs[-1])} | ({"byteStride": stride} if stride else {})
            )
            return len(views) - 1

        plain = []
        for name, accessor in accessors.items():
            with naming(name):
                self._check(accessor)
            entry = {key: value for key, value in msgspec.to_builtins(accessor).items() if value is not None}
            plain.append(
                entry if accessor.buffer_view is None else entry | {"bufferView": add_view(accessor.buffer_view)}
            )
        # Only attributes whose names start with "_" come back untouched, and lines need no particular count.
        numbers = {name: number for number, name in enumerate(accessors)}
        request: dict[str, Any] = {"mode": 1, "attributes": numbers | {f"_{name}": n for name, n in numbers.items()}}
        if primitive is None:  # trimesh wants positions, whatever else it is asked for
            request["attributes"] = {f"_{name}": n for name, n in numbers.items()} | {"POSITION": len(plain)}
            plain.append({"count": 2, "componentType": 5126, "type": "VEC3"})
        draco = primitive.extensions.draco if primitive and accessors["POSITION"].buffer_view is None else None
        if draco is not None:
            if importlib.util.find_spec("DracoPy") is None:
                raise InputError("it is compressed with Draco: `pip install DracoPy`, or export it uncompressed")
            request["extensions"] = {
                _DRACO: {"bufferView": add_view(draco.buffer_view), "attributes": draco.attributes}
            }
            request["indices"] = numbers.get("indices")
        document = {
            "buffers": [{"uri": str(number)} for number in range(len(blobs))],
            "bufferViews": views,
            "accessors": plain,
            "meshes": [{"name": "only", "primitives": [request]}],
        }
        files: Any = {str(number): bytes(blob) if draco else blob for number, blob in enumerate(blobs)}
        loaded = gltf.load_gltf(io.BytesIO(json.dumps(document).encode()), files, skip_materials=True)
        arrays = loaded["geometry"]["only"]["vertex_attributes"]
        if draco is not None and not arrays["_POSITION"].any():  # trimesh leaves zeros where it failed
            raise InputError("its Draco data is damaged")
        try:
            return {name: arrays[f"_{name}"].reshape(-1, _WIDTHS[accessors[name].type]) for name in accessors}
        except ValueError:
            raise InputError("its Draco data does not fit its accessors") from None

    def _check(self, accessor: Accessor) -> None:
        if accessor.type not in _WIDTHS or not accessor.count:
            raise InputError(f"an accessor of {accessor.count} {accessor.type!r} cannot be used here")
        if accessor.buffer_view is None:
            if accessor.count > _MAX_UNSTORED:
                raise InputError(f"the accessor says {accessor.count:,} elements, and has no bufferView")
            return
        present = len(self._view(accessor.buffer_view))
        size = _WIDTHS[accessor.type] * _COMPONENT_BYTES[accessor.component_type]
        stride = self.document.buffer_views[accessor.buffer_view].byte_stride or size
        if stride < size:
            raise InputError(f"a byteStride of {stride} is less than the {size} bytes of an element")
        if (needed := accessor.byte_offset + (accessor.count - 1) * stride + size) > present:
            raise InputError(f"{accessor.count:,} elements need {needed:,} bytes, and the bufferView has {present:,}")

    def _view(self, index: int) -> memoryview:
        view = item(self.document.buffer_views, index, "bufferView")
        packed = view.extensions.meshopt or view.extensions.newer_meshopt
        if packed is None or item(self.document.buffers, view.buffer, "buffer").uri:  # an uncompressed copy
            return self._span(view, index)
        if index not in self._unpacked:
            data = self._span(packed, index)
            with naming(f"bufferViews[{index}]"):
                self._unpacked[index] = _unpacked(data, packed)
        return self._unpacked[index]

    def _span(self, view: View | Meshopt, index: int) -> memoryview:
        if view.buffer not in self._buffers:
            source = item(self.document.buffers, view.buffer, "buffer")
            is_chunk = source.uri is None and view.buffer == 0 and self._chunk is not None
            with naming(f"buffers[{view.buffer}]"):
                data = self._chunk if is_chunk else self.source(Source(source.uri))
            self._buffers[view.buffer] = memoryview(data or b"")
        buffer, end = self._buffers[view.buffer], view.byte_offset + view.byte_length
        if end > len(buffer):
            raise InputError(
                f"cut short: bufferViews[{index}] ends at byte {end:,}, and its buffer has {len(buffer):,}"
            )
        return buffer[view.byte_offset : end]


def _unpacked(data: memoryview, packed: Meshopt) -> memoryview:
    try:
        import meshopt
    except ImportError:
        raise InputError("it is compressed with meshopt: pip install 'wgpu-renderer[meshopt]'") from None
    # The decoder is native code, and takes these rules of the extension for granted.
    stride, mode = packed.byte_stride, packed.mode
    strides = {"NONE": range(4, 257, 4), "EXPONENTIAL": range(4, 257, 4), "QUATERNION": (8,)}.get(packed.filter, (4, 8))
    if stride not in (strides if mode == "ATTRIBUTES" else (2, 4)) or (mode == "TRIANGLES" and packed.count % 3):
        raise InputError(f"meshopt cannot hold {packed.count:,} {mode} of {stride} bytes")
    if not 0 < packed.count * stride <= min(_BEST_MESHOPT_RATIO * len(data), MAX_FILE_BYTES):
        raise InputError(f"{len(data):,} bytes of meshopt data cannot hold {packed.count:,} elements")
    try:
        chosen: Any = None if packed.filter == "NONE" else packed.filter
        return memoryview(meshopt.decode_gltf_buffer(bytes(data), packed.count, stride, mode, chosen).tobytes())
    except (ValueError, RuntimeError):
        raise InputError("its meshopt data is damaged") from None


def _chunks(data: bytes) -> tuple[bytes, memoryview | None]:
    """A GLB file's JSON and binary chunk."""
    version, length = struct.unpack_from("<II", data.ljust(12, b"\xff") if len(data) < 12 else data, 4)
    if version == 1:
        raise InputError("glTF 1 is not supported; export it as glTF 2")
    chunks: dict[bytes, memoryview] = {}
    offset = 12
    while offset + 8 <= min(length, len(data)):
        size, kind = struct.unpack_from("<I4s", data, offset)
        offset += 8 + size
        chunks.setdefault(kind, memoryview(data)[offset - size : offset])
    if max(length, offset) > len(data) or b"JSON" not in chunks:
        raise InputError(f"cut short or damaged: its {len(data):,} bytes do not hold the chunks that its header says")
    return bytes(chunks[b"JSON"]), chunks.get(b"BIN\0")


def _document(data: bytes) -> tuple[dict[str, Any], Document]:
    try:
        tree = msgspec.json.decode(decode_text(data))
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"not glTF, or cut short: {error}") from None
    asset = tree.get("asset") if isinstance(tree, dict) else None
    version = str(asset.get("version", "1")) if isinstance(asset, dict) else None
    if version is None or not version.startswith("2"):
        raise InputError(
            f"glTF {version[:9]!r} is not supported; export it as glTF 2" if version else "not glTF 2: no asset"
        )
    try:
        document = msgspec.convert(tree, Document, strict=False)
    except (msgspec.ValidationError, RecursionError) as error:
        raise InputError(str(error).replace("`$.", "`")) from None
    for extension in document.extensions_required:
        if not extension.startswith(_HARMLESS + _READ + _READ_WITH_EXTRA):
            raise InputError(f"it requires {extension!r}, which is not supported; export it without")
    return tree, document
