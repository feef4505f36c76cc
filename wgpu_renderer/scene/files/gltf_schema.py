"""The part of glTF 2.0's JSON that is read, for msgspec to check. Other keys are ignored."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, TypeVar

import msgspec

from ...errors import InputError

Count = Annotated[int, msgspec.Meta(ge=0, lt=1 << 40)]
Pair = tuple[float, float]
Triple = tuple[float, float, float]
Quadruple = tuple[float, float, float, float]
Item = TypeVar("Item")


def item(items: Sequence[Item], index: int, what: str) -> Item:
    if index >= len(items):
        raise InputError(f"there is no {what} {index}; the file has {len(items)}")
    return items[index]


class Object(msgspec.Struct, rename="camel"):
    pass


class Source(Object):
    """A buffer or an image."""

    uri: str | None = None
    buffer_view: Count | None = None
    byte_length: Count = 0


class Meshopt(Object):
    buffer: Count
    byte_length: Count
    byte_stride: Count
    count: Count
    mode: Literal["ATTRIBUTES", "TRIANGLES", "INDICES"]
    byte_offset: Count = 0
    filter: Literal["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"] = "NONE"


class ViewExtensions(Object):
    meshopt: Meshopt | None = msgspec.field(default=None, name="EXT_meshopt_compression")
    newer_meshopt: Meshopt | None = msgspec.field(default=None, name="KHR_meshopt_compression")


class View(Object):
    buffer: Count
    byte_length: Count
    byte_offset: Count = 0
    byte_stride: Count = 0
    extensions: ViewExtensions = msgspec.field(default_factory=ViewExtensions)


class SparsePart(Object):
    buffer_view: Count
    byte_offset: Count = 0
    component_type: Literal[5121, 5123, 5125] = 5125


class Sparse(Object):
    count: Count
    indices: SparsePart
    values: SparsePart


class Accessor(Object):
    count: Count
    component_type: Literal[5120, 5121, 5122, 5123, 5125, 5126]
    type: str
    buffer_view: Count | None = None
    byte_offset: Count = 0
    normalized: bool = False
    sparse: Sparse | None = None


class Draco(Object):
    buffer_view: Count
    attributes: dict[str, Count]


class PrimitiveExtensions(Object):
    draco: Draco | None = msgspec.field(default=None, name="KHR_draco_mesh_compression")


class Primitive(Object):
    attributes: dict[str, Count]
    indices: Count | None = None
    material: Count | None = None
    mode: Literal[0, 1, 2, 3, 4, 5, 6] = 4
    targets: tuple[dict[str, Count], ...] = ()
    extensions: PrimitiveExtensions = msgspec.field(default_factory=PrimitiveExtensions)


class Mesh(Object):
    primitives: list[Primitive]
    weights: tuple[float, ...] = ()


class Skin(Object):
    joints: tuple[Count, ...]
    inverse_bind_matrices: Count | None = None


class Instancing(Object):
    attributes: dict[str, Count]


class Visibility(Object):
    visible: bool = True


class NodeExtensions(Object):
    instancing: Instancing | None = msgspec.field(default=None, name="EXT_mesh_gpu_instancing")
    visibility: Visibility = msgspec.field(default_factory=Visibility, name="KHR_node_visibility")


class Node(Object):
    children: tuple[Count, ...] = ()
    mesh: Count | None = None
    matrix: Annotated[list[float], msgspec.Meta(min_length=16, max_length=16)] | None = None
    translation: Triple = (0, 0, 0)
    rotation: Quadruple = (0, 0, 0, 1)
    scale: Triple = (1, 1, 1)
    skin: Count | None = None
    weights: tuple[float, ...] = ()
    extensions: NodeExtensions = msgspec.field(default_factory=NodeExtensions)


class Scene(Object):
    nodes: tuple[Count, ...] = ()


class TextureTransform(Object):
    offset: Pair = (0, 0)
    rotation: float = 0
    scale: Pair = (1, 1)
    tex_coord: Count | None = None


class TextureUseExtensions(Object):
    transform: TextureTransform = msgspec.field(default_factory=TextureTransform, name="KHR_texture_transform")


class TextureUse(Object):
    index: Count
    tex_coord: Count = 0
    extensions: TextureUseExtensions = msgspec.field(default_factory=TextureUseExtensions)


class TextureExtensions(Object):
    webp: "Texture | None" = msgspec.field(default=None, name="EXT_texture_webp")
    dds: "Texture | None" = msgspec.field(default=None, name="MSFT_texture_dds")


class Texture(Object):
    source: Count | None = None
    sampler: Count | None = None
    extensions: TextureExtensions = msgspec.field(default_factory=TextureExtensions)


class Sampler(Object):
    mag_filter: int = 9729
    min_filter: int = 9987
    wrap_s: Literal[10497, 33071, 33648] = 10497
    wrap_t: Literal[10497, 33071, 33648] = 10497


class MetallicRoughness(Object):
    base_color_factor: Quadruple = (1, 1, 1, 1)
    base_color_texture: TextureUse | None = None
    metallic_factor: float = 1
    roughness_factor: float = 1
    metallic_roughness_texture: TextureUse | None = None


class SpecularGlossiness(Object):
    diffuse_factor: Quadruple = (1, 1, 1, 1)
    diffuse_texture: TextureUse | None = None
    specular_factor: Triple = (1, 1, 1)
    glossiness_factor: float = 1
    specular_glossiness_texture: TextureUse | None = None


class Transmission(Object):
    transmission_factor: float = 0
    transmission_texture: TextureUse | None = None


class EmissiveStrength(Object):
    emissive_strength: float = 1


class MaterialExtensions(Object):
    glossy: SpecularGlossiness | None = msgspec.field(default=None, name="KHR_materials_pbrSpecularGlossiness")
    unlit: Object | None = msgspec.field(default=None, name="KHR_materials_unlit")
    transmission: Transmission = msgspec.field(default_factory=Transmission, name="KHR_materials_transmission")
    emissive_strength: EmissiveStrength = msgspec.field(
        default_factory=EmissiveStrength, name="KHR_materials_emissive_strength"
    )


class Material(Object):
    name: Any = ""
    pbr_metallic_roughness: MetallicRoughness = msgspec.field(default_factory=MetallicRoughness)
    emissive_factor: Triple = (0, 0, 0)
    emissive_texture: TextureUse | None = None
    alpha_mode: Literal["OPAQUE", "MASK", "BLEND"] = "OPAQUE"
    alpha_cutoff: float = 0.5
    double_sided: bool = False
    extensions: MaterialExtensions = msgspec.field(default_factory=MaterialExtensions)


class Document(Object):
    extensions_required: tuple[str, ...] = ()
    scene: Count = 0
    scenes: tuple[Scene, ...] = ()
    nodes: tuple[Node, ...] = ()
    meshes: tuple[Mesh, ...] = ()
    skins: tuple[Skin, ...] = ()
    accessors: tuple[Accessor, ...] = ()
    buffer_views: tuple[View, ...] = ()
    buffers: tuple[Source, ...] = ()
    materials: tuple[Material, ...] = ()
    textures: tuple[Texture, ...] = ()
    samplers: tuple[Sampler, ...] = ()
    images: tuple[Source, ...] = ()
