"""Skins, morphs, instances, compression, and the materials that need more than a base colour."""

import sys

import numpy as np
import pytest

import wgpu_renderer as wr
from mesh_files import SQUARE, SQUARE_TRIANGLES, Gltf, centre_of, corners, png, read
from needs import need_module
from wgpu_renderer.scene.drawing.terms import TERMS

pytestmark = pytest.mark.filterwarnings("error", "ignore:the picture is blank")

QUARTER_TURN = [0, 0, 0.5**0.5, 0.5**0.5]  # about z
TURNED = SQUARE_TRIANGLES[..., [1, 0, 2]] * (-1, 1, 1)
MATTE = {"metallicFactor": 0, "roughnessFactor": 1}


def skinned_square():
    """Its lower edge follows joint 0, and its upper edge both joints equally."""
    file = Gltf()
    weights = np.float32([[1, 0, 0, 0]] * 2 + [[0.5, 0.5, 0, 0]] * 2)
    file.primitive["attributes"] |= {
        "JOINTS_0": file.accessor(np.uint8([[0, 1, 99, 0]] * 4)),
        "WEIGHTS_0": file.accessor(weights),
        "NORMAL": file.accessor(np.float32([[1, 0, 1]] * 4)),
    }
    inverses = np.tile(np.eye(4, dtype=np.float32), (2, 1, 1))
    inverses[1, 3, 2] = -1
    file.tree["skins"] = [
        {"joints": [1, 2], "inverseBindMatrices": file.accessor(inverses.reshape(2, 16), type="MAT4")}
    ]
    joints = [{"rotation": QUARTER_TURN, "children": [2]}, {"translation": [0, 0, 5]}]
    file.tree["nodes"] = [{"mesh": 0, "skin": 0, "scale": [0.01] * 3}, *joints]
    return file


def test_joints_alone_place_a_skinned_mesh(tmp_path):
    (part,) = read(tmp_path, "a.glb", skinned_square().binary())
    assert np.allclose(corners(part), TURNED + SQUARE_TRIANGLES[..., 1:2] * (0, 0, 2), atol=1e-6)
    assert np.allclose(part.mesh.normals, (0, 0.5**0.5, 0.5**0.5), atol=1e-6)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda tree: tree["skins"][0].update(joints=[1]), "no joint 1"),
        (lambda tree: tree["skins"][0].update(joints=[1, 2, 1]), "a MAT4 for each"),
        (lambda tree: tree["nodes"][2].update(children=[1]), "its own ancestor"),
        (lambda tree: tree["meshes"][0]["primitives"][0]["attributes"].pop("WEIGHTS_0"), "no weights"),
    ],
)
def test_a_damaged_skin(tmp_path, change, cause):
    file = skinned_square()
    change(file.tree)
    with pytest.raises(wr.InputError, match=cause):
        read(tmp_path, "a.glb", file.binary())


def test_a_nodes_morph_weights_come_before_its_meshs(tmp_path):
    file = Gltf()
    file.primitive["targets"] = [{"POSITION": file.accessor(each)} for each in (SQUARE, SQUARE * 0 + np.float32(2))]
    file.tree["meshes"][0]["weights"] = [0.5, 0]
    file.tree |= {"nodes": [{"mesh": 0}, {"mesh": 0, "weights": [1, -1]}], "scenes": [{"nodes": [0, 1]}]}
    first, second = read(tmp_path, "a.glb", file.binary())
    assert np.allclose(corners(first), 1.5 * SQUARE_TRIANGLES) and np.allclose(
        corners(second), 2 * SQUARE_TRIANGLES - 2
    )


def instanced(file, **attributes):
    file.tree["nodes"][0]["extensions"] = {"EXT_mesh_gpu_instancing": {"attributes": attributes}}
    file.tree["extensionsRequired"] = ["EXT_mesh_gpu_instancing"]
    return file


def test_instances_share_a_mesh_inside_their_node(tmp_path):
    file = Gltf()
    file.tree["nodes"][0]["scale"] = [2, 2, 2]
    turns = file.accessor(np.int16(np.array([[0, 0, 0, 1], QUARTER_TURN]) * 32767), normalized=True)
    instanced(file, TRANSLATION=file.accessor(np.float32([[0, 0, 1], [0, 0, 3]])), ROTATION=turns)
    first, second = read(tmp_path, "a.glb", file.binary())
    assert first.mesh is second.mesh and np.allclose(corners(first), 2 * (SQUARE_TRIANGLES + (0, 0, 1)))
    assert np.allclose(corners(second), 2 * (TURNED + (0, 0, 3)), atol=1e-6)


def test_a_hidden_node_hides_its_children(tmp_path):
    file = Gltf()
    hidden = {"children": [2], "extensions": {"KHR_node_visibility": {"visible": False}}}
    file.tree |= {"nodes": [{"mesh": 0}, hidden, {"mesh": 0}], "scenes": [{"nodes": [0, 1]}]}
    assert len(read(tmp_path, "a.glb", file.binary())) == 1


def test_millions_of_objects_are_refused_before_any_buffer_is_read(tmp_path):
    many = Gltf()
    many.tree |= {"nodes": [{"mesh": 0}] * 1000, "scenes": [{"nodes": list(range(1000))}]}
    many.tree["meshes"][0]["primitives"] *= 1001
    copies = Gltf()
    instanced(copies, SCALE=copies.accessor(SQUARE, count=10**7, bufferView=None))
    for file in (many, copies):
        with pytest.raises(wr.LimitError, match=r"a\.gltf: more than 1,000,000 objects"):
            read(tmp_path, "a.gltf", file.text("missing.bin"))


def test_meshopt(tmp_path, monkeypatch):
    meshopt = need_module("meshopt")
    file = Gltf()
    file.tree["extensionsRequired"] = ["EXT_meshopt_compression"]
    sources = (SQUARE, "ATTRIBUTES", 12), (np.uint16([0, 1, 2, 0, 2, 3]), "INDICES", 2)
    for view, (values, mode, stride) in zip(file.tree["bufferViews"][:2], sources):
        packed = file.tree["bufferViews"][file.view(meshopt.encode_gltf_buffer(values, mode))]
        packed |= {"mode": mode, "byteStride": stride, "count": len(values)}
        view["extensions"] = {"EXT_meshopt_compression": packed}
    file.blob = bytes(60) + file.blob[60:]
    assert np.array_equal(corners(read(tmp_path, "a.glb", file.binary())[0]), SQUARE_TRIANGLES)
    for damage in ({"byteStride": 3}, {"count": 10**9}, {"byteLength": 3}):
        file.tree["bufferViews"][1]["extensions"]["EXT_meshopt_compression"] = packed | damage
        with pytest.raises(wr.InputError, match=r"bufferViews\[1\].*meshopt"):
            read(tmp_path, "a.glb", file.binary())
    monkeypatch.setitem(sys.modules, "meshopt", None)
    with pytest.raises(wr.InputError, match=r"wgpu-renderer\[meshopt\]"):
        read(tmp_path, "a.glb", file.binary())


def with_material(material, *texels):
    """Texture i is one texel, `texels[i]`."""
    file = Gltf().textured()
    file.tree["images"] = [{"bufferView": file.view(png(np.uint8([[texel]])))} for texel in texels]
    file.tree |= {"textures": [{"source": index} for index in range(len(texels))], "materials": [material]}
    return file


def scene_of(folder, file, background=(0, 0, 1)):
    """Lit by an ambient light of one half alone."""
    (folder / "a.glb").write_bytes(file.binary())
    scene = wr.Scene(background=background, ambient=0.5, lights=[wr.Light(diffuse=0.0)])
    scene.add(folder / "a.glb")
    return scene


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 1}}, (100, 200, 50)),
        ({"emissiveFactor": [1, 0, 1], "emissiveTexture": {"index": 1}}, (100, 0, 50)),
        ({"emissiveTexture": {"index": 1}}, (100, 0, 0)),
        ({"emissiveFactor": [0, 1, 0]}, (100, 255, 0)),
        (
            {
                "emissiveFactor": [0, 0.107, 0],
                "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 2}},
            },
            (100, 128, 0),
        ),
    ],
)
def test_emission_is_added_to_the_textured_colour(gpu, tmp_path, more, expected):
    material = {"pbrMetallicRoughness": MATTE | {"baseColorTexture": {"index": 0}}} | more
    scene = scene_of(tmp_path, with_material(material, (200, 0, 0), (0, 200, 50)))
    assert np.allclose(centre_of(scene), expected, atol=1.5)
    with wr.Renderer(9, 9) as renderer:
        terms = [renderer._render(scene, 0, None, {}, term).color[4, 4, :3] for term in TERMS]
    assert np.allclose(np.sum(terms, axis=0), expected, atol=2)


@pytest.mark.parametrize(("amount", "texel", "behind"), [(1, None, 0.8), (0.5, None, 0.4), (0, None, 0), (1, 51, 0.16)])
def test_transmission_shows_what_is_behind(gpu, tmp_path, amount, texel, behind):
    glass = {"transmissionFactor": amount} | ({"transmissionTexture": {"index": 0}} if texel else {})
    material = {"pbrMetallicRoughness": MATTE, "extensions": {"KHR_materials_transmission": glass}}
    red, _, blue = centre_of(scene_of(tmp_path, with_material(material, (texel or 0, 0, 0))))
    assert blue - red == pytest.approx(255 * behind, abs=2)


@pytest.mark.parametrize(("vertex", "texel", "shows"), [(0.1, 255, False), (0.8, 200, True), (0.7, 160, False)])
def test_a_mask_cuts_by_the_product_of_the_alphas(gpu, tmp_path, vertex, texel, shows):
    material = {"pbrMetallicRoughness": MATTE | {"baseColorTexture": {"index": 0}}, "alphaMode": "MASK"}
    file = with_material(material, (200, 0, 0, texel))
    file.primitive["attributes"]["COLOR_0"] = file.accessor(np.float32([[1, 1, 1, vertex]] * 4))
    assert np.allclose(centre_of(scene_of(tmp_path, file)), (100, 0, 0) if shows else (0, 0, 255), atol=1)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ({"diffuseFactor": [0, 0, 0, 1], "specularFactor": [1, 0.214, 0]}, (128, 64, 0)),
        ({"diffuseTexture": {"index": 0}, "specularGlossinessTexture": {"index": 1}}, (120, 100, 40)),
        ({"diffuseFactor": [0.214, 0, 0, 1], "specularFactor": [0.04] * 3}, (64, 0, 0)),
        ({"diffuseFactor": [0.214, 0, 0, 1]}, (64, 0, 0)),
    ],
)
def test_only_glossy_metals_show_their_specular_colour(gpu, tmp_path, model, expected):
    file = with_material({"extensions": {"KHR_materials_pbrSpecularGlossiness": model}}, (0, 0, 0), (240, 200, 80))
    assert np.allclose(centre_of(scene_of(tmp_path, file)), expected, atol=1.5)


def test_glass_that_has_to_stay_opaque_is_named(tmp_path):
    glass = {"KHR_materials_transmission": {"transmissionFactor": 1}}
    file = with_material({"pbrMetallicRoughness": MATTE, "alphaMode": "MASK", "extensions": glass}, (0, 0, 0))
    file.primitive["attributes"]["COLOR_0"] = file.accessor(np.ones((4, 4), np.float32))
    with pytest.warns(wr.RendererWarning, match="transmission where vertex alpha"):
        read(tmp_path, "a.glb", file.binary())


def test_one_warning_names_what_is_ignored_and_would_show(tmp_path):
    extensions = {"KHR_materials_sheen": {"sheenColorFactor": [1, 0, 0]}, "KHR_materials_clearcoat": {}}
    glow = {"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0, "texCoord": 1}}
    file = Gltf().textured(normalTexture={"index": 0}, extensions=extensions, **glow)
    file.tree["materials"].append({"occlusionTexture": {"index": 0}})  # nothing uses it
    file.tree["nodes"][0]["extensions"] = {"KHR_lights_punctual": {"light": 0}}
    with pytest.warns(wr.RendererWarning) as caught:
        read(tmp_path, "a.glb", file.binary())
    assert [str(each.message).rpartition(": ")[2] for each in caught] == [
        "KHR_lights_punctual, KHR_materials_sheen, emissive textures with coordinates of their own, normal maps"
    ]
