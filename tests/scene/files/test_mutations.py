"""Damaged files give something that can be drawn, or one line of ours. FUZZ_CASES=20000 makes a longer run."""

import io
import os
import random
import re
import warnings

import numpy as np
import pytest
from PIL import Image

from mesh_files import DAE, PIXELS, Gltf, binary_stl, ply, png, text_stl, threemf
from wgpu_renderer.errors import InputError, RendererWarning
from wgpu_renderer.scene.files.images import read_image, read_volume
from wgpu_renderer.scene.files.meshes import read_mesh_file

CASES = int(os.environ.get("FUZZ_CASES", "100"))
WORDS = b'0 1 2 3 -1 7 255 0.5 1e300 1e-320 nan inf 4294967296 99999999999999999999 / // \\ # " [] {} null'.split()
OBJ = b"""mtllib a.mtl
v 0 0 0 1 0 0\nv 2 1 0 0 1 0\nv 4 0 0 0 0 1\nv 2 3 0 1 1 1\nv 1 1 1\nvt 0 0\nvt 1 1\nvn 0 0 1
usemtl m\nf 1/1/1 2/2/1 3/1/1 4/2/1\nf -1 -2 -3 -4 -5\nl 1 2 3\np 1
"""
MTL = b"newmtl m\nKd 1 0 0\nKs 1 1 1\nNs 20\nd 0.5\nillum 2\nmap_Kd -s 2 2 a.png\nmap_d a.png\n"


def saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


SAMPLES = {
    "a.obj": OBJ,
    "a.mtl": MTL,
    "a.stl": binary_stl(),
    "b.stl": text_stl().encode(),
    "a.ply": ply("", [(0, 1, 2), (0, 1, 2, 3)]),
    "b.ply": ply("<", [(0, 1, 2), (0, 2, 3)]),
    "c.ply": ply(">", [(0, 1, 2), (0, 1, 2, 3)]),
    "a.gltf": Gltf().textured().text().encode(),
    "a.glb": Gltf().textured().binary(),
    "a.off": b"COFF\n3 2 0\n0 0 0 9 9 9\n1 0 0 9 9 9\n0 1 0 9 9 9\n3 0 1 2 255 0 0\n2 0 1\n",
    "a.xyz": b"x y z r g b\n0 0 0 255 0 9\n1 0.5 0 0 255 9\n",
    "a.3mf": threemf(),
    "a.dae": DAE.encode(),
    "a.png": png(),
    "a.jpg": saved(lambda stream: Image.fromarray(PIXELS).convert("CMYK").save(stream, "JPEG")),
    "a.dds": saved(lambda stream: Image.fromarray(PIXELS).save(stream, "DDS", pixel_format="DXT5")),
    "a.npy": saved(lambda stream: np.save(stream, np.ones((2, 2, 2)))),
}


def mutated(data, chance):
    for _ in range(chance.choice((1, 1, 2, 4))):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice((1, 2, 4, 30))
        numbers = [match.span() for match in re.finditer(rb"(?<![a-zA-Z\d])-?\d[\d.]*", data)]
        if numbers and chance.random() < 0.5:
            (start, end), new = chance.choice(numbers), chance.choice(WORDS)
        else:
            new = chance.choice((b"", data[start:end] * 2, chance.randbytes(end - start), b"\xff" * (end - start)))
        data = data[:start] + new + data[end:]
    return data


def check(path):
    if path.suffix == ".npy":
        assert read_volume(path).ndim in (3, 4)
    elif path.suffix in (".png", ".jpg", ".dds"):
        assert read_image(path).shape[2] == 4
    else:
        for mesh, transform, *_ in read_mesh_file(path.with_suffix(".obj") if path.suffix == ".mtl" else path):
            assert len(mesh.faces) and (mesh.normals is not None or mesh.faces.shape[1] < 3)
            for values in (transform, mesh.positions, mesh.normals, mesh.colors, mesh.texcoords):
                assert values is None or np.isfinite(values).all()


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_files(tmp_path, name):
    for other, data in SAMPLES.items():
        (tmp_path / other).write_bytes(data)
    check(tmp_path / name)
    with warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", RendererWarning)
        for seed in range(CASES):
            (tmp_path / name).write_bytes(mutated(SAMPLES[name], random.Random(seed)))
            try:
                check(tmp_path / name)
            except InputError as error:
                assert name in str(error) and "\n" not in str(error), f"seed {seed}"
