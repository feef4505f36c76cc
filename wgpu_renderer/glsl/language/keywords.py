"""Which words are keywords, type names or reserved in each version."""

import functools
import re

from . import versions as v
from .types import NAMED, SAMPLERS
from .versions import NEVER, Language, Since

_KEYWORDS = {
    v.ALWAYS: "attribute const uniform varying break continue do for while if else in out inout true false discard "
    "return struct",
    Since(120, 300, "EXT_gpu_shader4"): "centroid",
    Since(120, 100): "invariant",
    v.PRECISION: "lowp mediump highp precision",
    v.V130: "switch case default smooth",
    v.INTEGERS: "flat",
    Since(130, NEVER, "EXT_gpu_shader4"): "noperspective",
    Since(NEVER, NEVER, "EXT_gpu_shader4"): "unsigned",
    Since(
        140,
        300,
        "ARB_explicit_attrib_location ARB_explicit_uniform_location ARB_uniform_buffer_object "
        "ARB_fragment_coord_conventions ARB_separate_shader_objects ARB_shading_language_420pack "
        "ARB_conservative_depth",
    ): "layout",
    v.V400: "precise",
}
_RESERVED = {
    v.ALWAYS: "asm class union enum typedef template this goto switch default inline noinline volatile public static "
    "extern external interface long short double half fixed unsigned input output hvec2 hvec3 hvec4 dvec2 dvec3 "
    "dvec4 fvec2 fvec3 fvec4 sampler3DRect sizeof cast namespace using sampler1D sampler3D sampler1DShadow "
    "sampler2DShadow sampler2DRect sampler2DRectShadow",
    Since(120, 100): "lowp mediump highp precision",
    Since(130, 100): "superp flat",
    v.V130: "common partition active filter noperspective",
    Since(NEVER, 300): "attribute varying coherent restrict readonly writeonly resource atomic_uint patch sample "
    "subroutine",
}
# What later versions have and this translator does not.
_UNSUPPORTED = [
    (v.V400, r"double|dvec[234]|dmat[234](x[234])?", "double precision is"),
    (v.V400, r"subroutine", "subroutines are"),
    (v.V400, r"patch", "tessellation is"),
    (v.V400, r"sample", "shading per sample is"),
    (v.V400, r"[iu]?samplerCubeArray(Shadow)?", "cube map arrays are"),
    (v.V130, r"[iu]?image([123]D|Cube|Buffer)(Rect|MS)?(Array)?(Shadow)?", "images are"),
    (Since(420), r"coherent|volatile|restrict|readonly|writeonly", "images and storage buffers are"),
    (Since(420), r"atomic_uint", "atomic counters are"),
    (Since(430), r"buffer", "shader storage buffers are"),
]


def _sampler_since(name: str) -> Since:
    target, scalar, shadow, _ = SAMPLERS[name]
    es = 300 if target in ("2D", "3D", "Cube", "2DArray") else NEVER
    if target in ("2DMS", "2DMSArray"):
        return Since(150, NEVER, "ARB_texture_multisample")
    if target == "Buffer" or (target == "2DRect" and scalar != "float"):
        return Since(140, NEVER, "EXT_gpu_shader4")
    if scalar != "float" or name == "samplerCubeShadow":
        return Since(130, es, "EXT_gpu_shader4")
    if target.endswith("Array"):
        return Since(130, es, "EXT_texture_array EXT_gpu_shader4")
    if name == "sampler3D":
        return Since(110, 300, "OES_texture_3D")
    return Since(110, es if shadow or es == NEVER else 100)


@functools.cache
def introduced() -> dict[str, Since]:
    """When each keyword and type name came."""
    words = {word: since for since, text in _KEYWORDS.items() for word in text.split()}
    for name, kind in NAMED.items():
        if name in SAMPLERS:
            words[name] = _sampler_since(name)
        else:
            words[name] = v.INTEGERS if kind.base == "uint" else v.V120 if "x" in name else v.ALWAYS
    return words


_RESERVED_SINCE = {word: since for since, text in _RESERVED.items() for word in text.split()}


def classify(word: str, language: Language) -> tuple[str, str]:
    """The kind of token that a word is, and why it cannot be used, if so."""
    since = introduced().get(word)
    removed = language.es and language.version >= 300 and word in ("attribute", "varying")
    if since and language.has(since) and not removed:
        return "type" if word in NAMED else word, ""
    for first, pattern, what in _UNSUPPORTED:
        if language.has(first) and re.fullmatch(pattern, word):
            return "other", f"`{word}` cannot be used: {what} not supported"
    reserved = word in _RESERVED_SINCE and language.has(_RESERVED_SINCE[word])
    if reserved or (word == "packed" and not language.has(v.UNIFORM_BLOCKS)):
        if since and not removed:
            return "other", language.lacks(since, f"`{word}`")
        return "other", f"`{word}` is a reserved word in {language.name}"
    return "name", ""
