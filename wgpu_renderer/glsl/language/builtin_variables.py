"""The gl_ variables, made when a shader first names them."""

import functools

from .. import interface as limits
from . import versions as v
from .tree import Variable
from .types import INT, NAMED, Type, array_of, structure
from .versions import NEVER, Language, Since

_COMPATIBILITY, _DEPRECATED = "compatibility", "deprecated"
_ES = Since(410, 100)
_V130, _V150 = Since(130), Since(150)

_CONSTANTS: dict[str, tuple[int, Since | str]] = {
    "gl_MaxLights": (limits.MAX_LIGHTS, _COMPATIBILITY),
    "gl_MaxClipPlanes": (limits.MAX_CLIP_PLANES, _COMPATIBILITY),
    "gl_MaxTextureUnits": (limits.MAX_TEXTURE_UNITS, _COMPATIBILITY),
    "gl_MaxTextureCoords": (limits.MAX_TEXTURE_COORDS, _COMPATIBILITY),
    "gl_MaxVertexAttribs": (limits.MAX_VERTEX_ATTRIBS, v.ALWAYS),
    "gl_MaxVertexTextureImageUnits": (limits.MAX_TEXTURE_IMAGE_UNITS, v.ALWAYS),
    "gl_MaxCombinedTextureImageUnits": (limits.MAX_TEXTURE_IMAGE_UNITS, v.ALWAYS),
    "gl_MaxTextureImageUnits": (limits.MAX_TEXTURE_IMAGE_UNITS, v.ALWAYS),
    "gl_MaxDrawBuffers": (limits.MAX_DRAW_BUFFERS, v.ALWAYS),
    "gl_MaxVertexUniformComponents": (limits.MAX_UNIFORM_COMPONENTS, v.DESKTOP),
    "gl_MaxFragmentUniformComponents": (limits.MAX_UNIFORM_COMPONENTS, v.DESKTOP),
    "gl_MaxVaryingFloats": (4 * limits.MAX_VARYING_SLOTS, v.DESKTOP),
    "gl_MaxVaryingComponents": (4 * limits.MAX_VARYING_SLOTS, _V130),
    "gl_MaxClipDistances": (limits.MAX_CLIP_DISTANCES, _V130),
    "gl_MaxVertexOutputComponents": (4 * limits.MAX_VARYING_SLOTS, _V150),
    "gl_MaxFragmentInputComponents": (4 * limits.MAX_VARYING_SLOTS, _V150),
    "gl_MaxVertexUniformVectors": (limits.MAX_UNIFORM_COMPONENTS // 4, _ES),
    "gl_MaxFragmentUniformVectors": (limits.MAX_UNIFORM_COMPONENTS // 4, _ES),
    "gl_MaxVaryingVectors": (limits.MAX_VARYING_SLOTS, _ES),
    "gl_MaxVertexOutputVectors": (limits.MAX_VARYING_SLOTS, Since(NEVER, 300)),
    "gl_MaxFragmentInputVectors": (limits.MAX_VARYING_SLOTS, Since(NEVER, 300)),
    "gl_MinProgramTexelOffset": (limits.MIN_TEXEL_OFFSET, v.INTEGERS),
    "gl_MaxProgramTexelOffset": (limits.MAX_TEXEL_OFFSET, v.INTEGERS),
}

# (storage, type, when) by name.
_STAGES: dict[str, dict[str, tuple[str, str, Since | str]]] = {
    "vertex": {
        "gl_Vertex": ("in", "vec4", _COMPATIBILITY),
        "gl_Normal": ("in", "vec3", _COMPATIBILITY),
        "gl_Color": ("in", "vec4", _COMPATIBILITY),
        "gl_SecondaryColor": ("in", "vec4", _COMPATIBILITY),
        "gl_FogCoord": ("in", "float", _COMPATIBILITY),
        **{f"gl_MultiTexCoord{unit}": ("in", "vec4", _COMPATIBILITY) for unit in range(8)},
        "gl_VertexID": ("in", "int", v.INTEGERS),
        "gl_InstanceID": ("in", "int", Since(140, 300, "ARB_draw_instanced EXT_gpu_shader4")),
        "gl_InstanceIDARB": ("in", "int", Since(NEVER, NEVER, "ARB_draw_instanced")),
        "gl_Position": ("out", "vec4", v.ALWAYS),
        "gl_PointSize": ("out", "float", v.ALWAYS),
        "gl_ClipVertex": ("out", "vec4", _COMPATIBILITY),
        "gl_ClipDistance": ("out", "float", _V130),
        "gl_FrontColor": ("out", "vec4", _COMPATIBILITY),
        "gl_BackColor": ("out", "vec4", _COMPATIBILITY),
        "gl_FrontSecondaryColor": ("out", "vec4", _COMPATIBILITY),
        "gl_BackSecondaryColor": ("out", "vec4", _COMPATIBILITY),
        "gl_TexCoord": ("out", "vec4", _COMPATIBILITY),
        "gl_FogFragCoord": ("out", "float", _COMPATIBILITY),
    },
    "fragment": {
        "gl_FragCoord": ("in", "vec4", v.ALWAYS),
        "gl_FrontFacing": ("in", "bool", v.ALWAYS),
        "gl_PointCoord": ("in", "vec2", v.ALWAYS),
        "gl_PrimitiveID": ("in", "int", Since(150, NEVER, "EXT_gpu_shader4")),
        "gl_ClipDistance": ("in", "float", _V130),
        "gl_Color": ("in", "vec4", _COMPATIBILITY),
        "gl_SecondaryColor": ("in", "vec4", _COMPATIBILITY),
        "gl_TexCoord": ("in", "vec4", _COMPATIBILITY),
        "gl_FogFragCoord": ("in", "float", _COMPATIBILITY),
        "gl_FragColor": ("out", "vec4", _DEPRECATED),
        "gl_FragData": ("out", "vec4", _DEPRECATED),
        "gl_FragDepth": ("out", "float", Since(110, 300)),
        "gl_FragDepthEXT": ("out", "float", Since(NEVER, NEVER, "EXT_frag_depth")),
    },
}
ALIASES = {"gl_InstanceIDARB": "gl_InstanceID", "gl_FragDepthEXT": "gl_FragDepth"}
UNSIZED = {"gl_TexCoord": limits.MAX_TEXTURE_COORDS, "gl_ClipDistance": limits.MAX_CLIP_DISTANCES}
COLORS = ("gl_FrontColor", "gl_BackColor", "gl_FrontSecondaryColor", "gl_BackSecondaryColor")

_STRUCTURES = {
    "gl_DepthRangeParameters": "float near far diff",
    "gl_PointParameters": "float size sizeMin sizeMax fadeThresholdSize distanceConstantAttenuation "
    "distanceLinearAttenuation distanceQuadraticAttenuation",
    "gl_MaterialParameters": "vec4 emission ambient diffuse specular; float shininess",
    "gl_LightSourceParameters": "vec4 ambient diffuse specular position halfVector; vec3 spotDirection; "
    "float spotExponent spotCutoff spotCosCutoff constantAttenuation linearAttenuation quadraticAttenuation",
    "gl_LightModelParameters": "vec4 ambient",
    "gl_LightModelProducts": "vec4 sceneColor",
    "gl_LightProducts": "vec4 ambient diffuse specular",
    "gl_FogParameters": "vec4 color; float density start end scale",
}
_FORMS = ("", "Inverse", "Transpose", "InverseTranspose")
_STATE: dict[str, tuple[str, int]] = {
    **{
        f"gl_{m}Matrix{form}": ("mat4", 0)
        for m in ("ModelView", "Projection", "ModelViewProjection")
        for form in _FORMS
    },
    **{f"gl_TextureMatrix{form}": ("mat4", limits.MAX_TEXTURE_COORDS) for form in _FORMS},
    **{f"gl_{space}Plane{axis}": ("vec4", limits.MAX_TEXTURE_COORDS) for space in ("Eye", "Object") for axis in "STRQ"},
    **{f"gl_{side}Material": ("gl_MaterialParameters", 0) for side in ("Front", "Back")},
    **{f"gl_{side}LightModelProduct": ("gl_LightModelProducts", 0) for side in ("Front", "Back")},
    **{f"gl_{side}LightProduct": ("gl_LightProducts", limits.MAX_LIGHTS) for side in ("Front", "Back")},
    "gl_NormalMatrix": ("mat3", 0),
    "gl_NormalScale": ("float", 0),
    "gl_DepthRange": ("gl_DepthRangeParameters", 0),
    "gl_ClipPlane": ("vec4", limits.MAX_CLIP_PLANES),
    "gl_Point": ("gl_PointParameters", 0),
    "gl_LightSource": ("gl_LightSourceParameters", limits.MAX_LIGHTS),
    "gl_LightModel": ("gl_LightModelParameters", 0),
    "gl_TextureEnvColor": ("vec4", limits.MAX_TEXTURE_UNITS),
    "gl_Fog": ("gl_FogParameters", 0),
}
_UNSUPPORTED = {
    "gl_SampleID": "shading per sample is",
    "gl_SamplePosition": "shading per sample is",
    "gl_SampleMask": "shading per sample is",
    "gl_SampleMaskIn": "shading per sample is",
    "gl_NumSamples": "shading per sample is",
    "gl_Layer": "layered rendering is",
    "gl_ViewportIndex": "viewport arrays are",
    "gl_CullDistance": "cull distances are",
    "gl_BaseVertex": "draw parameters are",
    "gl_BaseInstance": "draw parameters are",
    "gl_DrawID": "draw parameters are",
}


@functools.cache
def _type_named(name: str) -> Type:
    if name in NAMED:
        return NAMED[name]
    groups = [group.split() for group in _STRUCTURES[name].split(";")]
    return structure(name, [(member, NAMED[kind]) for kind, *members in groups for member in members])


def state_variable(name: str) -> Variable:
    type_name, length = _STATE[name]
    kind = _type_named(type_name)
    return Variable(name, array_of(kind, length) if length else kind, "uniform", read_only=True)


def stage_variable(name: str, stage: str) -> Variable:
    storage, type_name, _ = _STAGES[stage][name]
    kind = NAMED[type_name]
    if name in UNSIZED or name == "gl_FragData":
        kind = array_of(kind, 0 if name in UNSIZED else limits.MAX_DRAW_BUFFERS)
    return Variable(ALIASES.get(name, name), kind, storage, read_only=storage == "in", size_limit=UNSIZED.get(name, 0))


def stage_variables(stage: str) -> list[Variable]:
    return [stage_variable(name, stage) for name in _STAGES[stage] if name not in ALIASES]


def _condition(name: str, language: Language) -> Since | str | None:
    if name in _CONSTANTS:
        return _CONSTANTS[name][1]
    if name in _STATE or name in _STRUCTURES:
        return v.ALWAYS if name.startswith("gl_DepthRange") else _COMPATIBILITY
    return _STAGES[language.stage][name][2] if name in _STAGES[language.stage] else None


def builtin_symbol(name: str, language: Language) -> Variable | Type | None:
    when = _condition(name, language)
    if isinstance(when, str):
        if not (language.compatibility if when == _COMPATIBILITY else language.keeps_deprecated):
            return None
    elif when is None or not language.has(when):
        return None
    if name in _CONSTANTS:
        return Variable(name, INT, "global", read_only=True, constant=(_CONSTANTS[name][0],))
    if name in _STRUCTURES:
        return _type_named(name)
    return state_variable(name) if name in _STATE else stage_variable(name, language.stage)


def why_missing(name: str, language: Language) -> str:
    """For a gl_ name that this shader cannot use: the reason, if there is a better one than a misspelling."""
    when = _condition(name, language)
    if isinstance(when, Since):
        return language.lacks(when, f"`{name}`")
    if when:
        return f"`{name}` is not in {language.name}" + ("" if language.es else " without the compatibility profile")
    if name in _UNSUPPORTED:
        return f"`{name}` cannot be used: {_UNSUPPORTED[name]} not supported"
    if any(name in names for names in _STAGES.values()):
        return f"`{name}` cannot be used in a {language.stage} shader"
    return ""
