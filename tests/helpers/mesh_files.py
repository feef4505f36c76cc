"""Small mesh files in every format, and ways to look at what was read from them."""

import base64
import io
import json
import struct
import zipfile

import numpy as np
from PIL import Image

import wgpu_renderer as wr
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


MODEL = """<model xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"><resources>
<basematerials id="1"><base displaycolor="#FF0000"/><base displaycolor="#0033FFFF"/></basematerials>
<object id="2" pid="1" pindex="0"><mesh><vertices>
<vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="1" y="1" z="0"/><vertex x="0" y="1" z="0"/></vertices>
<triangles><triangle v1="0" v2="1" v3="2"/><triangle v1="0" v2="2" v3="3" p1="1"/></triangles></mesh></object>
<object id="3"><components>
<component objectid="2"/><component objectid="2" transform="1 0 0 0 1 0 0 0 1 0 0 5"/></components></object>
</resources><build><item objectid="3" transform="2 0 0 0 2 0 0 0 2 0 0 0"/></build></model>"""

DAE = """<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><up_axis>Z_UP</up_axis></asset>
<library_images><image id="image"><init_from>b%20c.png</init_from></image></library_images>
<library_effects><effect id="effect"><profile_COMMON>
<newparam sid="surface"><surface type="2D"><init_from>image</init_from></surface></newparam>
<newparam sid="sampler"><sampler2D><source>surface</source></sampler2D></newparam>
<technique sid="t"><lambert><diffuse><color>1 0.5 0 1</color></diffuse></lambert></technique>
</profile_COMMON></effect></library_effects>
<library_materials><material id="paint"><instance_effect url="#effect"/></material></library_materials>
<library_geometries><geometry id="square"><mesh>
<source id="xyz"><float_array id="a" count="12">0 0 0 1 0 0 1 1 0 0 1 0</float_array><technique_common>
<accessor source="#a" count="4" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor>
</technique_common></source>
<source id="uv"><float_array id="b" count="8">0 0 1 0 1 1 0 1</float_array><technique_common>
<accessor source="#b" count="4" stride="2"><param name="S"/><param name="T"/></accessor></technique_common></source>
<vertices id="vertices"><input semantic="POSITION" source="#xyz"/></vertices>
<polylist count="1" material="m"><input semantic="VERTEX" source="#vertices" offset="0"/>
<input semantic="TEXCOORD" source="#uv" offset="0"/><vcount>4</vcount><p>0 1 2 3</p></polylist>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="scene"><node id="node"><translate>0 0 0.5</translate>
<instance_geometry url="#square"><bind_material><technique_common><instance_material symbol="m" target="#paint"/>
</technique_common></bind_material></instance_geometry></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene></COLLADA>"""


def threemf(model=MODEL):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(zipfile.ZipInfo("3D/3dmodel.model"), model)
    return stream.getvalue()


def centre_of(scene):
    """The colour in the middle of a small picture."""
    with wr.Renderer(9, 9) as renderer:
        return renderer.render(scene).color[4, 4, :3].astype(int)
