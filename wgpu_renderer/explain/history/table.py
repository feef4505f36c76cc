"""A pixel's history as text, in lines of at most about 110 characters."""

import textwrap
from collections.abc import Iterator
from typing import Any

Entry = dict[str, Any]

_WIDTH = 110
_SIGNS = {"less": "<", "less-equal": "<=", "equal": "==", "not-equal": "!=", "greater": ">", "greater-equal": ">="}
_FACTORS = {"src": "src-color", "dst": "dst-color"}


def as_table(history: Entry) -> str:
    levels = " ".join(str(round(255 * value)) for value in history["color"])
    lines = ["pixel {},{} is {}  ({})".format(*history["pixel"], _numbers(history["color"]), levels)]
    fragments = history["fragments"]
    for place in range(len(fragments) + 1):
        lines += [_clear(clear) for clear in history["clears"] if clear["after_fragments"] == place]
        if place < len(fragments):
            lines.append(f"{place + 1:3}  {_heading(fragments[place], history['samples'])}")
            lines += [f"       {name:13} {text}".rstrip() for name, text in _details(fragments[place])]
    if not fragments:
        lines.append("     nothing was drawn here")
    lines += [textwrap.fill(f"note: {note}", _WIDTH, subsequent_indent="      ") for note in history["notes"]]
    return "\n".join(lines)


def _numbers(values: Any) -> str:
    if isinstance(values, list):
        return (" | " if values and isinstance(values[0], list) else " ").join(map(_numbers, values))
    if isinstance(values, float):
        return f"{round(values, 3) + 0.0:.3f}" if abs(values) < 1e6 else f"{values:.3g}"
    return str(values).lower()


def _clear(clear: Entry) -> str:
    values = ", ".join(f"{name} {_numbers(clear[name])}" for name in ("color", "depth", "stencil") if name in clear)
    return f"     {clear['source']}  {clear['by']}: {values}"


def _heading(fragment: Entry, samples: int) -> str:
    what = [fragment["primitive"] + f" {fragment['index']}" * (fragment["primitive"] != "pixels")]
    if fragment["instance"]:
        what.append(f"instance {fragment['instance']}")
    what += [f"list {name}" for name in fragment.get("lists", ())]
    if fragment.get("samples_covered", samples) < samples:
        what.append(f"{fragment['samples_covered']} of {samples} samples")
    what.append(f"depth {fragment['depth']:.6f}")
    outcome, tests = fragment["outcome"], fragment["tests"]
    if outcome == "drawn":
        verdict = "drawn"
        if fragment.get("samples_passed") != fragment.get("samples_covered"):
            verdict += f" on {fragment['samples_passed']} of its samples"
        if fragment.get("layer") is not None:
            verdict += f" as layer {fragment['layer'] + 1} from the back"
    elif tests:
        verdict = f"failed the {outcome} test: {_comparison(tests[-1])}"
    else:
        verdict = f"{({'scissor': 'cut', 'discard': 'discarded'}).get(outcome, outcome)}: {fragment['reason']}"
    return f"{fragment['source']}  {', '.join(what)}  {verdict}"


def _comparison(test: Entry) -> str:
    pair = test["value"], test["against"]
    digits = {"alpha": 3, "stencil": 0, "depth": 8 if 0 < abs(pair[0] - pair[1]) < 2e-6 else 6}[test["test"]]
    value, against = (f"{number:.{digits}f}" for number in pair)
    against = f"the {'reference' if test['test'] == 'alpha' else 'stored'} {against}"
    if (sign := _SIGNS.get(test["function"])) is None:
        return f"{value} {test['function']} passes against {against}"
    return f"{value} {'' if test['passed'] else 'is not '}{sign} {against}"


def _details(fragment: Entry) -> Iterator[tuple[str, str]]:
    """Of one that was stopped, only what it changed. The JSON has the rest."""
    is_drawn = fragment["outcome"] == "drawn"
    if is_drawn:
        yield from _lighting(fragment)
        yield from _coloring(fragment)
    for test in fragment["tests"]:
        if is_drawn:
            yield f"{test['test']} test", _comparison(test)
        if test["test"] == "stencil" and test["stored_before"] != test["stored_after"]:
            yield "stencil", f"{test['stored_before']} -> {test['stored_after']}"
    if is_drawn:
        yield from _merging(fragment)


def _lighting(fragment: Entry) -> Iterator[tuple[str, str]]:
    vertices, is_lit = fragment.get("vertices", []), "normal" in fragment
    if is_lit:
        where = {"phong": "lit at the pixel", "flat": "flat shading"}.get(
            fragment["shading"], "interpolated from the vertices"
        )
        yield "normal", f"{_numbers(fragment['normal'])}  ({where})"
        for light in fragment["lights"]:
            factors = ["attenuation", "spot", *["shadow"] * (light["shadow"] < 0.9995)]
            named = "  ".join(f"{name} {_numbers(light[name])}" for name in factors)
            yield (
                f"light {light['index']}",
                f"l {_numbers(light['to_light'])}  n.l {_numbers(light['n_dot_l'])}  {named}",
            )
            yield "", "  ".join(f"{term} {_numbers(light[term])}" for term in ("ambient", "diffuse", "specular"))
        yield "emission", f"{_numbers(fragment['emission'])}  global ambient {_numbers(fragment['global_ambient'])}"
        is_clamped = any(abs(a - b) > 1e-3 for a, b in zip(fragment["sum"], fragment["clamped"]))
        yield "sum", _numbers(fragment["sum"]) + f"  clamped to {_numbers(fragment['clamped'])}" * is_clamped
    if fragment.get("shading") == "gouraud" and any(vertex["color"] != vertices[0]["color"] for vertex in vertices):
        for number, vertex in enumerate(vertices):
            yield f"vertex {number}", f"{_numbers(vertex['color'])}  weight {_numbers(vertex['weight'])}"


def _coloring(fragment: Entry) -> Iterator[tuple[str, str]]:
    if textures := [each for each in fragment.get("textures", ()) if each["function"] != "pixels"]:
        yield "untextured", _numbers(fragment["primary_color"])
        for each in textures:
            place = f"at {_numbers(each['coordinate'])}"
            yield f"texture {each['unit']}", f"{_numbers(each['texel'])}  {place}  {each['function']}"
        yield "textured", _numbers(fragment["textured_color"])
    if "secondary_color" in fragment:
        yield "+ secondary", _numbers(fragment["secondary_color"])
    if fog := fragment.get("fog"):
        share = f"keeps {_numbers(fog['factor'])} at distance {_numbers(fog['distance'])}"
        yield "fog", f"{fog['mode']}: {share}, and the rest is {_numbers(fog['color'])}"
    for key, label in (("inputs", "in"), ("uniforms", "uniform"), ("outputs", "out")):
        for name, value in fragment.get("shader", {}).get(key, {}).items():
            yield label, textwrap.shorten(f"{name} = {_numbers(value)}", _WIDTH + 20, placeholder=" ...")


def _merging(fragment: Entry) -> Iterator[tuple[str, str]]:
    how = fragment.get("logic_op", "")
    if blend := fragment.get("blend"):
        factors = (_FACTORS.get(blend[name], blend[name]) for name in ("source", "destination"))
        how = "blended: " + ", ".join([*factors, blend["equation"]])
    elif "transparency" in fragment:
        how = f"{fragment['transparency']} transparency"
    if how or fragment["color"] != fragment["color_after"]:
        yield "color", f"{_numbers(fragment['color'])}  {how}"
    mask = f"  (writes {fragment['color_mask'] or 'no color'})" if fragment.get("color_mask", "rgb") != "rgb" else ""
    yield "pixel", f"{_numbers(fragment['color_before'])} -> {_numbers(fragment['color_after'])}{mask}"
