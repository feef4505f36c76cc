"""BSP files. For a longer run of mutations: BSP_MUTATIONS=20000 pytest -s tests/geometry/bsp/test_bsp_file.py"""

import collections
import os
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest

import bsp_meshes
from wgpu_renderer import BspTree, InputError, LimitError, Mesh
from wgpu_renderer.geometry.bsp import file as bsp_file

KEPT = Path(__file__).with_name("version-1.bsp")
HEADER_BYTES = 28


def sealed(content):
    """With a right checksum, so that the checks behind it are reached."""
    return bytes(content[:-4]) + struct.pack("<I", zlib.crc32(content[:-4]))


def changed(content, at, layout, *values):
    content = bytearray(content)
    struct.pack_into(layout, content, at, *values)
    return sealed(content)


@pytest.mark.parametrize(
    "mesh",
    [bsp_meshes.torus(300), Mesh([]), Mesh(np.eye(3), [[0, 1], [1, 2]], colors=np.eye(3)), Mesh(np.eye(3), [[2]])],
    ids=["triangles", "empty", "lines", "points"],
)
def test_a_loaded_tree_is_the_saved_one(tmp_path, mesh):
    tree = BspTree(mesh)
    tree.save(tmp_path / "a.bsp")
    loaded = BspTree.load(tmp_path / "a.bsp")
    np.testing.assert_equal(loaded.mesh.__getstate__(), tree.mesh.__getstate__())
    np.testing.assert_equal((loaded.sources, loaded.order((1, 2, 3))), (tree.sources, tree.order((1, 2, 3))))
    assert os.listdir(tmp_path) == ["a.bsp"]


def test_version_1_still_loads(tmp_path):
    """Three squares that cross at the origin, whose attributes are simple functions of their positions."""
    tree = BspTree.load(KEPT)
    mesh = tree.mesh
    assert np.unique(tree.sources).tolist() == list(range(6))
    np.testing.assert_allclose(mesh.colors, mesh.positions / 2 + 0.5)
    np.testing.assert_allclose(mesh.texcoords, mesh.positions[:, :2])
    np.testing.assert_allclose(np.linalg.norm(mesh.normals, axis=1), 1)
    for eye in np.array([(5, 5, 5), (-5, 5, -5)]):
        first, *_, last = mesh.positions[mesh.faces[tree.order(eye)]].mean(axis=1)
        assert (first * eye <= 0).all() and (last * eye >= 0).all()
    tree.save(tmp_path / "again.bsp")
    assert (tmp_path / "again.bsp").read_bytes() == KEPT.read_bytes()


def children_at(content):
    return HEADER_BYTES + 32 * struct.unpack_from("<I", content, 12)[0]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: b"", "empty"),
        (lambda content: b"\x80\x04" + content, "not a BSP tree file"),
        (lambda content: content[:20], "ends inside its header"),
        (lambda content: content[:-9], "its header calls for"),
        (lambda content: content + b"\n", "its header calls for"),
        (lambda content: content[:99] + bytes([content[99] ^ 1]) + content[100:], "checksum"),
        (lambda content: changed(content, 8, "<I", 2), "version is 2"),
        (lambda content: changed(content, 12, "<3I", *[2**32 - 1] * 3), "its header calls for"),
        (lambda content: changed(content, HEADER_BYTES, "<d", np.nan), "planes"),
        (lambda content: changed(content, children_at(content), "<i", 0), "not a tree"),
        (lambda content: changed(content, children_at(content), "<2i", 1, 1), "not a tree"),
        (lambda content: changed(content, children_at(content), "<i", 10**9), "not a tree"),
    ],
)
def test_a_damaged_file_is_named_with_the_cause(tmp_path, damage, message):
    path = tmp_path / "bad.bsp"
    path.write_bytes(damage(KEPT.read_bytes()))
    with pytest.raises(InputError, match=rf"bad\.bsp: .*{message}"):
        BspTree.load(path)


def test_paths_that_are_no_files(tmp_path):
    with pytest.raises(InputError, match=r"none\.bsp: cannot read"):
        BspTree.load(tmp_path / "none.bsp")
    with pytest.raises(InputError, match="not a regular file"):
        BspTree.load(tmp_path)
    with pytest.raises(InputError, match="cannot write"):
        BspTree.load(KEPT).save(tmp_path / "none" / "a.bsp")


@pytest.mark.parametrize("limit", ["MAX_BSP_FILE_BYTES", "MAX_BSP_FILE_NODES"])
def test_what_is_too_large_to_load_is_not_saved(tmp_path, monkeypatch, limit):
    tree = BspTree.load(KEPT)
    monkeypatch.setattr(bsp_file, limit, 10)
    with pytest.raises(LimitError, match=r"version-1\.bsp: .* limit of 10 "):
        BspTree.load(KEPT)
    with pytest.raises(LimitError):
        tree.save(tmp_path / "a.bsp")
    assert not os.listdir(tmp_path)


def mutated(content, random):
    content = bytearray(content)
    for _ in range(random.integers(1, 4)):
        at = int(random.integers(max(len(content) if random.random() < 0.85 else min(HEADER_BYTES, len(content)), 1)))
        kind = random.choice(["byte", "number", "copy", "cut"], p=[0.35, 0.4, 0.15, 0.1])
        if kind == "byte":
            content[at : at + 1] = random.bytes(1)
        elif kind == "number":
            number = random.choice([0, 1, 2, 7, 2**31 - 1, 2**31, 2**32 - 1, 0x7F800000, 0x7F800001, 0x7FEFFFFF])
            content[at & ~3 : (at & ~3) + 4] = struct.pack("<I", number)
        elif kind == "copy":
            content[at : at + 8] = content[random.integers(len(content) + 1) :][:8]
        else:
            del content[at : at + random.integers(1, 200)]
    return sealed(content) if random.random() < 0.9 else content


@pytest.mark.filterwarnings("error")
def test_a_mutated_file_is_a_tree_or_our_error(tmp_path):
    path, content, outcomes = tmp_path / "mutated.bsp", KEPT.read_bytes(), collections.Counter()
    for seed in range(int(os.environ.get("BSP_MUTATIONS", 400))):
        path.write_bytes(mutated(content, np.random.default_rng(seed)))
        try:
            tree = BspTree.load(path)
        except InputError as error:
            assert str(error).startswith(f"{path}: ") and "\n" not in str(error), seed
            outcomes["refused"] += 1
        else:
            assert sorted(tree.order((1, -2, 3))) == list(range(len(tree.mesh.faces))), seed
            outcomes["loaded"] += 1
    print(dict(outcomes))
    assert min(outcomes["refused"], outcomes["loaded"]) > 0
