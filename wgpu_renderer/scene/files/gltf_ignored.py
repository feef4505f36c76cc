"""Names what a glTF file has that would show in a still picture, and is not drawn."""

from collections.abc import Iterable, Iterator
from typing import Any

_MAPS = {"normalTexture": ("normal maps", "scale"), "occlusionTexture": ("occlusion maps", "strength")}
_READ_OR_UNSEEN = {
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_materials_transmission",
    "KHR_materials_emissive_strength",
    "KHR_materials_variants",
    "KHR_materials_ior",  # nothing refracts without KHR_materials_volume
    "KHR_draco_mesh_compression",
    "KHR_node_visibility",
    "KHR_node_selectability",
    "KHR_node_hoverability",
    "KHR_xmp",
    "KHR_xmp_json_ld",
    "EXT_mesh_gpu_instancing",
    "EXT_mesh_features",
    "EXT_instance_features",
    "EXT_structural_metadata",
    "MSFT_lod",
}
# These do nothing unless the setting is there and is not zero.
_SWITCHES = {
    "KHR_materials_clearcoat": "clearcoatFactor",
    "KHR_materials_sheen": "sheenColorFactor",
    "KHR_materials_iridescence": "iridescenceFactor",
    "KHR_materials_anisotropy": "anisotropyStrength",
    "KHR_materials_volume": "thicknessFactor",
    "KHR_materials_dispersion": "dispersion",
    "KHR_materials_diffuse_transmission": "diffuseTransmissionFactor",
}


def ignored_features(document: dict[str, Any], nodes: Iterable[int], meshes: Iterable[int]) -> set[str]:
    """Of the nodes and meshes that are shown. `document` is the JSON, and has passed the schema."""
    primitives = [each for index in meshes for each in document["meshes"][index]["primitives"]]
    used = {int(each["material"]) for each in primitives if each.get("material") is not None}
    materials = [material for index, material in enumerate(document.get("materials", ())) if index in used]
    owners = [*(document["nodes"][index] for index in nodes), *primitives, *materials]
    return {name for owner in owners for name in _extensions(owner)} | {
        name for material in materials for name in _maps(material)
    }


def _extensions(owner: dict[str, Any]) -> Iterator[str]:
    for name, settings in owner.get("extensions", {}).items():
        if name in _SWITCHES and isinstance(settings, dict):
            settings = settings.get(_SWITCHES[name], 0)
        if name not in _READ_OR_UNSEEN and settings not in (0, [0, 0, 0], {}):
            yield name if name.isidentifier() and len(name) < 60 else repr(name[:60])


def _maps(material: dict[str, Any]) -> Iterator[str]:
    if "KHR_materials_unlit" in material.get("extensions", {}):
        return
    for key, (name, strength) in _MAPS.items():
        if isinstance(use := material.get(key), dict) and use.get(strength) != 0:
            yield name
    if material.get("pbrMetallicRoughness", {}).get("metallicRoughnessTexture"):
        yield "metallic-roughness maps"
