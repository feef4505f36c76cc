import socket

import numpy as np
import pytest
import trimesh

from mesh_files import PIXELS, SQUARE, SQUARE_TRIANGLES, Gltf, corners, read
from wgpu_renderer.errors import InputError, RendererWarning

pytestmark = pytest.mark.filterwarnings("error")


def test_embedded_binary_and_separate_files_agree(tmp_path):
    file = Gltf()
    (tmp_path / "my café.bin").write_bytes(file.blob)
    for name, content in (
        ("a.glb", file.binary()),
        ("a.gltf", file.text().encode("utf-8-sig")),
        ("a.gltf", file.text("My%20Caf%C3%A9.BIN")),
    ):
        assert np.array_equal(corners(read(tmp_path, name, content)[0]), SQUARE_TRIANGLES)


def test_a_file_that_trimesh_wrote(tmp_path):
    scene = trimesh.Scene()
    scene.add_geometry(trimesh.creation.box(), transform=trimesh.transformations.euler_matrix(1, 2, 3))
    (part,) = read(tmp_path, "a.glb", scene.export(file_type="glb"))
    assert np.allclose(corners(part), scene.to_mesh().triangles)


def test_nodes_nest_and_share_a_mesh(tmp_path):
    file = Gltf()
    quarter_turn = [0, 0, 0.5**0.5, 0.5**0.5]
    file.tree["nodes"] = [
        {"mesh": 0, "translation": [0, 0, 5], "children": [1]},
        {"mesh": 0, "rotation": quarter_turn, "scale": [2, 1, 1]},
        {"mesh": 0},
    ]
    parent, child = read(tmp_path, "a.glb", file.binary())
    assert parent.mesh is child.mesh
    assert np.allclose(corners(child)[0], [(0, 0, 5), (0, 2, 5), (-1, 2, 5)])


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        (0, [[3], [0], [1], [2]]),
        (1, [[3, 0], [1, 2]]),
        (2, [[3, 0], [0, 1], [1, 2], [2, 3]]),
        (3, [[3, 0], [0, 1], [1, 2]]),
        (5, [[3, 0, 1], [1, 0, 2]]),
        (6, [[3, 0, 1], [3, 1, 2]]),
    ],
)
def test_every_mode(tmp_path, mode, expected):
    file = Gltf()
    file.primitive |= {"mode": mode, "indices": file.accessor(np.array([[3], [0], [1], [2]], np.uint8))}
    assert np.array_equal(corners(read(tmp_path, "a.glb", file.binary())[0]), SQUARE[expected])


def test_sparse_strided_and_normalised_accessors(tmp_path):
    file = Gltf()
    padded = np.hstack([SQUARE * 32767, np.ones((4, 1))]).astype(np.int16)
    padded[2] = 0
    sparse = {"count": 1, "indices": {"bufferView": file.view(b"\2"), "componentType": 5121}}
    sparse["values"] = {"bufferView": file.view(np.array([32767, 32767, 0], np.int16).tobytes())}
    file.primitive["attributes"]["POSITION"] = file.accessor(padded, type="VEC3", normalized=True, sparse=sparse)
    file.tree["bufferViews"][-1]["byteStride"] = 8
    assert np.array_equal(corners(read(tmp_path, "a.glb", file.binary())[0]), SQUARE_TRIANGLES)


def test_linear_colours_are_multiplied_and_encoded(tmp_path):
    file = Gltf()
    file.primitive["attributes"]["COLOR_0"] = file.accessor(np.full((4, 4), (255, 0, 255, 102), np.uint8))
    file.primitive["material"] = 0
    file.tree["materials"] = [{"pbrMetallicRoughness": {"baseColorFactor": [0.2140, 1, 1, 0.5]}, "alphaMode": "BLEND"}]
    (part,) = read(tmp_path, "a.glb", file.binary())
    assert np.allclose(part.surface.diffuse, (0.5, 1, 1), atol=1e-3) and not part.surface.two_sided
    assert np.allclose(part.mesh.colors, (0.5, 0, 1, 0.2), atol=1e-3)


@pytest.mark.parametrize(
    ("mode", "alpha"), [("OPAQUE", [255] * 4), ("MASK", [255, 255, 0, 0]), ("BLEND", [255, 200, 100, 0])]
)
def test_textures_and_alpha_modes(tmp_path, mode, alpha):
    file = Gltf().textured(alphaMode=mode)
    file.tree["textures"][0]["sampler"] = 0
    file.tree["samplers"] = [{"magFilter": 9728, "minFilter": 9728, "wrapT": 33648}]
    (part,) = read(tmp_path, "a.glb", file.binary())
    pixels, *sampling = part.surface.texture
    assert np.array_equal(pixels[..., :3], PIXELS[..., :3]) and pixels[..., 3].ravel().tolist() == alpha
    assert sampling == [("repeat", "mirror-repeat"), "nearest", False]
    assert np.array_equal(part.mesh.texcoords, part.mesh.positions[:, :2] * (1, -1) + (0, 1))


def test_nothing_is_fetched(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/remote"
        file = Gltf().textured()
        with pytest.raises(InputError, match="nothing is fetched"):
            read(tmp_path, "a.gltf", file.text(url))
        file.tree["images"] = [{"uri": url}]
        with pytest.warns(RendererWarning, match="remote.*nothing is fetched"):
            assert read(tmp_path, "a.gltf", file.text())[0].surface.texture is None
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def compress(file):
    del file.tree["accessors"][0]["bufferView"]
    file.primitive["extensions"] = {"KHR_draco_mesh_compression": {"bufferView": 0, "attributes": {"POSITION": 0}}}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda file: file.tree["nodes"][0].update(children=[0]), r"nodes\[0\] is its own ancestor"),
        (lambda file: file.tree["nodes"][0].update(mesh=3), "no mesh 3"),
        (lambda file: file.tree["nodes"][0].update(scale=[1, 2]), r"nodes\[0\].scale"),
        (lambda file: file.tree["accessors"][0].update(count=10**11), "elements need .* bytes"),
        (lambda file: file.tree["accessors"][0].update(count=10**11, bufferView=None), "has no bufferView"),
        (lambda file: file.tree["accessors"][0].update(count=3), "no vertex 3"),
        (lambda file: file.tree["accessors"][0].update(type="VEC2"), "POSITION has 2 components"),
        (lambda file: file.tree["bufferViews"][0].update(byteLength=999), "cut short"),
        (lambda file: file.tree.update(asset={"version": "1.0"}), "export it as glTF 2"),
        (lambda file: file.tree.update(extensionsRequired=["EXT_unheard_of"]), "requires 'EXT_unheard_of"),
        (compress, "Draco"),
    ],
)
def test_inconsistent_files(tmp_path, change, cause):
    file = Gltf()
    change(file)
    with pytest.raises(InputError, match=f"a.glb: .*{cause}"):
        read(tmp_path, "a.glb", file.binary())


def test_a_file_cut_anywhere_is_refused(tmp_path):
    whole = Gltf().binary()
    for length in range(len(whole)):
        with pytest.raises(InputError, match=r"a\.glb"):
            read(tmp_path, "a.glb", whole[:length])


def test_a_black_material_with_a_glowing_picture_is_that_picture_unlit(tmp_path):
    glowing = {"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0}}
    file = Gltf().textured(pbrMetallicRoughness={"baseColorFactor": [0, 0, 0, 1]}, **glowing)
    surface = read(tmp_path, "a.glb", file.binary())[0].surface
    assert (surface.lit, surface.diffuse) == (False, (1, 1, 1))
    assert np.array_equal(surface.texture.pixels[..., :3], PIXELS[..., :3])
