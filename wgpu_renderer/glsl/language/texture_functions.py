"""The overloads of the texture functions, worked out from their names."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from . import versions as v
from .builtin_functions import Overload
from .types import FLOAT, INT, NAMED, SAMPLERS, Type, basic
from .versions import NEVER, Language, Since


class TextureCall(NamedTuple):
    action: str  # "sample", "fetch" or "size"
    roles: tuple[str, ...]  # of the arguments after the sampler: "p", "lod", "dx", "dy", "offset" or "bias"
    projective: bool = False


# The number of coordinates without an array's layer.
AXES = {"1D": 1, "2D": 2, "3D": 3, "Cube": 3, "2DRect": 2, "1DArray": 1, "2DArray": 2}
AXES |= {"Buffer": 1, "2DMS": 2, "2DMSArray": 2}

_NAME = re.compile(
    r"(?P<stem>texture|shadow|texelFetch|textureSize)(?P<target>[12]DArray|2DRect|[123]D|Cube|Buffer)?"
    r"(?P<proj>Proj)?(?P<level>Lod|Grad)?(?P<offset>Offset)?(?P<vendor>ARB|EXT)?"
)
_SHADER4 = Since(NEVER, NEVER, "EXT_gpu_shader4")


def coordinate_count(target: str) -> int:
    return AXES[target] + target.endswith("Array")


def _since(match: re.Match[str], stage: str) -> Since:
    stem, target, _, level, offset, vendor = match.groups()
    if not target:
        return v.V130 if stem != "shadow" and not vendor else Since(NEVER)
    if vendor == "ARB":
        return Since(NEVER, NEVER, "ARB_shader_texture_lod" if level == "Grad" else "")
    if vendor == "EXT":
        return Since(NEVER, NEVER, "EXT_shader_texture_lod" if level else "")
    if stem not in ("texture", "shadow") or offset or level == "Grad" or (stem, target) == ("shadow", "Cube"):
        return _SHADER4
    if target.endswith("Array"):
        return Since(NEVER, NEVER, "EXT_texture_array EXT_gpu_shader4")
    if level and stage == "fragment":
        return Since(130, NEVER, "ARB_shader_texture_lod EXT_gpu_shader4")
    return v.ALWAYS


def texture_function_since(name: str, language: Language) -> Since | None:
    """None if there is no such function in any version."""
    match = _NAME.fullmatch(name)
    if not match or not any(_overloads(match, "fragment")):
        return None
    since = _since(match, language.stage)
    if since == Since(NEVER):
        return None
    return since if language.keeps_deprecated or not match["target"] else Since(NEVER)


def texture_overloads(name: str, stage: str) -> list[Overload]:
    match = _NAME.fullmatch(name)
    return list(_overloads(match, stage)) if match else []


def _overloads(match: re.Match[str], stage: str) -> Iterator[Overload]:
    stem, named_target, projective, level, offset, _ = match.groups()
    for name, (target, scalar, shadow, _) in SAMPLERS.items():
        if named_target and (target != named_target or shadow != (stem == "shadow")):
            continue
        result, count = basic(scalar, 4), coordinate_count(target)
        offsets = [("offset", basic("int", AXES[target]))] if offset else []
        lod = [] if target in ("2DRect", "Buffer") else [("lod", INT)]
        unfiltered = target in ("Buffer", "2DMS", "2DMSArray")
        if offset and (unfiltered or target == "Cube"):
            continue
        forms: list[list[tuple[str, Type]]] = []
        if stem == "textureSize":
            action, result = "size", basic("int", 2 if target == "Cube" else count)
            if not (projective or level or offset):
                forms = [[] if unfiltered else lod]
        elif stem == "texelFetch":
            action = "fetch"
            if not (projective or level or shadow or target == "Cube"):
                forms = [[("p", basic("int", count)), *lod, *offsets]]
        else:
            action, result = "sample", FLOAT if shadow and not named_target else result
            if not unfiltered:
                forms = list(_sampling_forms(target, shadow, bool(projective), level, offsets, stage))
        for form in forms:
            call = TextureCall(action, tuple(role for role, _ in form), bool(projective))
            parameters = (NAMED[name], *(kind for _, kind in form))
            yield Overload(result, parameters, ("in",) * len(parameters), call)


def _sampling_forms(
    target: str, shadow: bool, projective: bool, level: str | None, offsets: list[tuple[str, Type]], stage: str
) -> Iterator[list[tuple[str, Type]]]:
    count = max(coordinate_count(target) + 1, 3) if shadow else coordinate_count(target)
    if projective and (target == "Cube" or target.endswith("Array")):
        return
    if level == "Lod" and (target == "2DRect" or (shadow and count == 4)):
        return
    slope = basic("float", AXES[target])
    levels = {"Lod": [("lod", FLOAT)], "Grad": [("dx", slope), ("dy", slope)], None: []}[level]
    for size in sorted({count + 1, 4}) if projective else [count]:
        form = [("p", basic("float", size)), *levels, *offsets]
        yield form
        if stage == "fragment" and not level and target != "2DRect" and not (shadow and target == "2DArray"):
            yield [*form, ("bias", FLOAT)]
