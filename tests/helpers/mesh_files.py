"""Small mesh files in every format, and ways to look at what was read from them."""

import base64
import io
import json
import struct

import numpy as np
from PIL import Image

from wgpu_renderer.scene.files.meshes import read_mesh_file

SQUARE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], np.float32)
SQUARE_TRIANGLES = SQUARE[[[0, 1, 2], [0, 2, 3]]]
PIXELS = np.array([[(255, 0, 0, 255), (0, 255, 0, 200)], [(0, 0, 255, 100), (9, 9, 9, 0)]], np.uint8)


def read(folder, name, content, **options):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_mesh_file(folder / name, **options)


def corners(part):
    """Every primitive's corners, where the transform puts them."""
    return (part.mesh.positions @ part.transform[:3, :3].T + part.transform[:3, 3])[part.mesh.faces]


def png(pixels=PIXELS):
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, "PNG")
    return stream.getvalue()


def binary_stl(triangles=SQUARE_TRIANGLES, header=b"", attribute=0):
    facets = (struct.pack("<12fH", 0, 0, 0, *triangle.ravel(), attribute) for triangle in triangles)
    return header.ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets)


def text_stl(triangles=SQUARE_TRIANGLES, name="part"):
    loops = ("".join(f"  vertex {x} {y} {z}\n" for x, y, z in triangle) for triangle in triangles)
    facets = "".join(f"facet normal 0 0 0\n outer loop\n{loop} endloop\nendfacet\n" for loop in loops)
    return f"solid {name}\n{facets}endsolid {name}\n"


def ply(order, faces=((0, 1, 2, 3),), positions=SQUARE):
    """`order` is "" for text, "<" or ">". Vertex i has red 10 i."""
    kind = {"": "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header = [f"ply\nformat {kind} 1.0\ncomment made by a test\nelement vertex {len(positions)}"]
    header += [f"property double {axis}" for axis in "xyz"] + [f"property uchar {c}" for c in ("red", "green", "blue")]
    header += [f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"]
    records = [("3d3B", (*position, 10 * i, 0, 255)) for i, position in enumerate(positions)]
    records += [(f"B{len(face)}i", (len(face), *face)) for face in faces]
    body = (struct.pack(order + f, *r) if order else (" ".join(map(str, r)) + "\n").encode() for f, r in records)
    return "\n".join(header).encode() + b"".join(body)


class Gltf:
    """One square, to be changed through `tree` and `primitive`."""

    def __init__(self):
        self.blob = b""
        self.primitive = {"attributes": {}}
        self.tree = {"asset": {"version": "2.0"}, "accessors": [], "bufferViews": [], "scenes": [{"nodes": [0]}]}
        self.tree |= {"nodes": [{"mesh": 0}], "meshes": [{"primitives": [self.primitive]}]}
        self.primitive["attributes"]["POSITION"] = self.accessor(SQUARE)
        self.primitive["indices"] = self.accessor(np.array([[0], [1], [2], [0], [2], [3]], np.uint16))

    def view(self, data):
        self.tree["bufferViews"].append({"buffer": 0, "byteOffset": len(self.blob), "byteLength": len(data)})
        self.blob += data + bytes(-len(data) % 4)
        return len(self.tree["bufferViews"]) - 1

    def accessor(self, values, **more):
        component = {"uint8": 5121, "int16": 5122, "uint16": 5123, "float32": 5126}[values.dtype.name]
        kind = f"VEC{values.shape[1]}".replace("VEC1", "SCALAR")
        entry = {"bufferView": self.view(values.tobytes()), "componentType": component, "type": kind}
        self.tree["accessors"].append(entry | {"count": len(values)} | more)
        return len(self.tree["accessors"]) - 1

    def textured(self, **material):
        self.primitive["attributes"]["TEXCOORD_0"] = self.accessor(SQUARE[:, :2].copy())
        self.primitive["material"] = 0
        self.tree["materials"] = [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}} | material]
        self.tree |= {"textures": [{"source": 0}], "images": [{"bufferView": self.view(png())}]}
        return self

    def text(self, uri=None):
        uri = uri or "data:application/octet-stream;base64," + base64.b64encode(self.blob).decode()
        return json.dumps(self.tree | {"buffers": [{"byteLength": len(self.blob), "uri": uri}]})

    def binary(self):
        text = json.dumps(self.tree | {"buffers": [{"byteLength": len(self.blob)}]}).encode()
        text += b" " * (-len(text) % 4)
        chunks = (
            struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.blob), b"BIN") + self.blob
        )
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks
