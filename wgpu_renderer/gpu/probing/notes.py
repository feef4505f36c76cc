"""Probes: a draw's own shaders, with an ending that writes their numbers to memory. See shaders/probe/."""

import dataclasses
import enum
import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import LimitError
from ...state.draw_state import DrawState
from ...state.values import CLEAR
from ..attachments import Attachment
from ..batch import Call, Plan
from ..driver.device import FRAGMENT, bind_group, group_layout, upload
from ..passes.common import read_words, replanned, scratch, storage
from ..pipelines import COLOR_FORMAT, ColorTarget, Output
from ..surface import _SAMPLE_PLACES, Plane, Surface

Note = NDArray[np.float64]  # rows of four numbers

MAX_FRAGMENTS = 2000
LIGHT_ROWS = 5  # the ray with n·l; attenuation, spot factor and shadow; ambient; diffuse; specular
_JOB_WORDS = 64  # a uniform binding starts at a multiple of 256 bytes
_PARTS, _JOBS_AT_ONCE = 32, 8192


class Row(enum.IntEnum):
    ORIGIN = 0  # the job, a mask of samples, and 1 for a front face
    PASSED = 1  # the clip planes, all that discards but the alpha test, and that test
    ALPHA = 2  # as the test sees it, and the reference
    DEPTH = 3  # with its slopes, and where depth is clamped the share of the way from the near plane to the far one
    COLOR = 4
    PRIMARY = 5
    SECONDARY = 6
    TEXTURED = 7  # or gl_FragCoord
    FOG = 8  # the distance and the factor; or gl_FogFragCoord, gl_FrontFacing and gl_PointCoord
    TEXELS = 9  # for each of four units
    COORDINATES = 13  # for each of eight
    VARYINGS = 21  # a shader's own inputs, as they are packed
    NORMAL = 37
    EYE_POSITION = 38
    EMISSION = 39
    GLOBAL_AMBIENT = 40
    LIGHTS = 41


class Sighting(NamedTuple):
    """One primitive at the pixel. Where its samples are shaded one by one, `note` is their mean."""

    note: Note
    samples: NDArray[np.bool_]  # those that it covers


def rows_for(state: DrawState) -> int:
    return Row.LIGHTS + LIGHT_ROWS * len(state.lighting.lights if state.lighting else ())


def row_constants(rows: int) -> tuple[tuple[str, Any], ...]:
    return (*((f"ROW_{row.name}", int(row)) for row in Row), ("NOTE_ROWS", rows))


def marks(surface: Surface, plane: Plane) -> Attachment:
    """White at the samples where the last probes passed every test."""
    return scratch(surface, f"marks {plane.jitter}", COLOR_FORMAT)


def _stage_source(state: DrawState) -> str:
    linked = state.shaders and state.shaders.program
    if not (linked and linked.fragment):
        lines = [
            f"note(ROW_TEXELS + {unit}, texels[{unit}]); note(ROW_COORDINATES + {unit}, take(SLOT_TEXTURE + {unit}));"
            for unit in range(len(state.units))
        ]
        return f"fn note_texels() {{ {' '.join(lines)} }}\n"
    lines = [f"note(ROW_VARYINGS + {at}, glsl_varyings[{at}]);" for at in range(len(linked.slots))]
    lines += [f"note(ROW_COORDINATES + {at}, fs_gl_TexCoord[{at}]);" for at in linked.fragment.texture_coordinates]
    lines.append("note(ROW_TEXTURED, fs_gl_FragCoord);")
    lines.append("note(ROW_FOG, vec4f(fs_gl_FogFragCoord, f32(fs_gl_FrontFacing), fs_gl_PointCoord));")
    return f"fn note_stage(position: vec4f, front_facing: bool) {{ {' '.join(lines)} }}\n"


def _sampling(surface: Surface, plan: Plan) -> str | None:
    return (surface._sampling_of(plan) or "sample") if surface.plane_samples > 1 else None


def _entry_source(sampling: str | None, sets_depth: bool) -> str:
    parameter, samples = {
        None: ("", "1u"),
        "sample": (", @builtin(sample_index) sample: u32", "1u << sample"),
    }.get(sampling, (", @builtin(sample_mask) covered: u32", "covered"))
    return f"""struct Mark {{ @location(0) color: vec4f, {"@builtin(frag_depth) depth: f32" * sets_depth} }}
@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool{parameter}) -> Mark {{
    {"find_centroid(covered, varyings.position);" * (sampling == "centroid")}
    let fragment = probe(varyings, front_facing, {samples});
    discard_unless(fragment.kept);
    return Mark(vec4f(1.0), {"fragment.depth" * sets_depth});
}}
"""


def _probing(surface: Surface, plan: Plan) -> Plan:
    program, constants = plan.program, dict(plan.program.constants)
    constants |= {"PROBED_ALPHA_TEST": constants["ALPHA_TEST"], "ALPHA_TEST": -1, "SCALE_SOURCE": False}
    files = [*program.files, "probe/notes", "probe/fragment", _stage_source(plan.state)]
    files += ["probe/fixed_stage"] * ("coloring" in files)
    files.append("probe/lit" if "lighting/per_fragment" in files else "probe/unlit")
    files.append(_entry_source(_sampling(surface, plan), plan.fixed.fragments_set_depth))
    program = program._replace(files=tuple(files), constants=tuple(constants.items()))
    return dataclasses.replace(plan, program=program, fixed=plan.fixed._replace(color=ColorTarget(COLOR_FORMAT)))


def probe(surface: Surface, calls: Sequence[Call], rows: int, capacity: int = 0) -> tuple[Any, Any]:
    """Encodes a job for each call and plane, which changes nothing but `marks`. Gives the tally and the notes."""
    jobs = np.zeros((len(calls) * len(surface.planes), _JOB_WORDS), np.uint32)
    jobs[:, 0] = range(len(jobs))
    tally = upload(np.array([*surface.bounds[:2], capacity, 0, *jobs[:, 1], 0, 0], np.uint32), "STORAGE|COPY_SRC")
    notes = storage(16 * rows * (capacity + 1))
    layout = group_layout(FRAGMENT, "write", "write", "moving uniform")
    group = bind_group(layout, notes, tally, (upload(jobs, "UNIFORM"), 0, 16))
    output = Output("\n", (ColorTarget(COLOR_FORMAT),), layout, row_constants(rows), writes_depth_and_stencil=False)
    probes = replanned(calls, functools.partial(_probing, surface))
    for number, plane in enumerate(surface.planes):
        offsets = {call: 4 * _JOB_WORDS * (at * len(surface.planes) + number) for at, call in enumerate(probes)}
        with surface.render_pass([(marks(surface, plane).view, CLEAR)], plane) as render_pass:

            def choose_job(call: Call, render_pass: Any = render_pass, offsets: Any = offsets) -> None:
                render_pass.set_bind_group(3, group, [offsets[call]])

            surface.encode(render_pass, probes, plane, output, before_each=choose_job)
    return tally, notes


def _hits(surface: Surface, calls: Sequence[Call], rows: int) -> list[int]:
    counts: list[int] = []
    for start in range(0, len(calls), _JOBS_AT_ONCE):
        some = calls[start : start + _JOBS_AT_ONCE]
        words = read_words(surface, probe(surface, some, rows)[0])[4:-2]
        counts += words.reshape(len(some), -1).sum(axis=1).tolist()
    return counts


def _parts(call: Call) -> list[Call]:
    """In the order of drawing. Silhouettes stay whole, since the GPU has chosen their lines."""
    first, count = ("first_instance", "instances") if call.instances > 1 else ("first", "count")
    start, total = getattr(call, first), getattr(call, count)
    if total == 1 or call.indirect:
        return [call]
    step = -(-total // _PARTS)
    changes: list[Any] = [{first: start + at, count: min(step, total - at)} for at in range(0, total, step)]
    return [dataclasses.replace(call, **change) for change in changes]


def primitives_at(surface: Surface, calls: Sequence[Call], rows: int) -> list[tuple[int, Call, Sighting]]:
    """Narrows calls down to their primitives that cover the pixel, each with the place of its call in `calls`."""
    found = list(enumerate(calls))
    while True:
        hits = _hits(surface, [call for _, call in found], rows)
        found = [pair for pair, count in zip(found, hits) if count]
        if sum(hits) > MAX_FRAGMENTS * surface.samples:
            raise LimitError(f"this pixel has over {MAX_FRAGMENTS:,} fragments, which is the most that are explained")
        finer = [(place, part) for place, call in found for part in _parts(call)]
        if len(finer) == len(found):
            seen = sightings(surface, [call for _, call in found], rows, sum(hits)) if found else []
            return [(place, call, sighting) for (place, call), sighting in zip(found, seen) if sighting]
        found = finer


def sightings(surface: Surface, calls: Sequence[Call], rows: int, capacity: int) -> list[Sighting | None]:
    tally, buffer = probe(surface, calls, rows, capacity)
    count = min(int(read_words(surface, tally)[3]), capacity)
    with np.errstate(invalid="ignore"):
        notes = read_words(surface, buffer).view(np.float32).reshape(-1, rows, 4)[:count].astype(np.float64)
    owners, planes = np.divmod(notes[:, Row.ORIGIN, 0].astype(np.int64), len(surface.planes))
    covered = (notes[:, Row.ORIGIN, 1].astype(np.int64) << planes)[:, None] >> np.arange(surface.samples) & 1 > 0
    result: list[Sighting | None] = []
    for number, call in enumerate(calls):
        if not (own := owners == number).any():
            result.append(None)
            continue
        if (kept := own & notes[:, Row.PASSED, :3].all(axis=1)).any():  # the other samples add nothing
            own = kept
        with np.errstate(invalid="ignore"):
            note, samples = notes[own].mean(axis=0), covered[own].any(axis=0)
        if _sampling(surface, call.plan) in ("center", "centroid"):  # but depth is tested at each sample
            note[Row.DEPTH, 0] += note[Row.DEPTH, 1:3] @ np.array(_SAMPLE_PLACES)[samples].mean(axis=0)
        result.append(Sighting(note, samples))
    return result
