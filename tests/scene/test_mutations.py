"""Damaged scene files give a picture or an error of ours. SCENE_MUTATIONS=5000 asks for a longer run."""

import collections
import contextlib
import copy
import os
import random
import re
import shutil
import sys
import tomllib
import warnings
from pathlib import Path

import pytest

import wgpu_renderer as wr
from wgpu_renderer.resources import SCENES, SHADERS
from wgpu_renderer.scene.bundled import bundled_scenes
from wgpu_renderer.scene.saving import _value
from wgpu_renderer.state.look import CHOICES

DATA = Path(__file__).parent / "data"
COUNT = int(os.environ.get("SCENE_MUTATIONS", "0"))
SEED = int(os.environ.get("SCENE_MUTATION_SEED", "0"))

NUMBERS = [
    0,
    1,
    -1,
    2,
    0.5,
    90,
    180,
    255,
    1e-7,
    1e-29,
    1e-320,
    1e7,
    1e29,
    -1e29,
    1e39,
    2**63,
    float("nan"),
    float("inf"),
]
OTHERS = [True, False, "", "sphere", "brass", "\0", "a\nb", ".", "wedge.obj", "data/checker.png", "data/orbital.npy"]
OTHERS += [[], [[]], {}, [{}], [0, 0, 0], [0, 0, 0, 0], [1e29] * 3, [1e-29] * 3, [[1, 2], [3]], ["a"], [[[0]]]]
OTHERS += ["orthographic", "hidden-line", "wireframe", "points", "front", "absolute", "clamp", "trilinear"]


def places_in(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], (dict, list)):
            yield from places_in(value[key])


def with_another_value(text, dice):
    table = tomllib.loads(text)
    places = list(places_in(table))
    (holder, key), (other, other_key), kind = dice.choice(places), dice.choice(places), dice.random()
    if kind < 0.1:
        del holder[key]
    elif kind < 0.2:
        both_tables = isinstance(holder, dict) and isinstance(other, dict)
        holder[other_key if both_tables else key] = copy.deepcopy(other[other_key])
    elif kind < 0.3:
        name = dice.choice(list(CHOICES))
        table[name] = dice.choice(CHOICES[name])
    elif kind < 0.9 and type(holder[key]) in (int, float):
        holder[key] = dice.choice(NUMBERS)
    else:
        holder[key] = dice.choice(OTHERS)
    return "\n".join(f"{_value(key)} = {_value(value)}" for key, value in table.items()).encode()


def with_other_bytes(text, dice):
    data = bytearray(text.encode())
    at, length = dice.randrange(len(data)), dice.choice([1, 1, 2, 30, len(data)])
    start = dice.randrange(len(data))
    data[at : at + length] = dice.choice([b"", dice.randbytes(1), data[start : start + 30]])
    return data


def mutate(path, text, dice):
    """Most damage is refused by the reader. So that the renderer is tried too, half the cases pile up what is not."""
    if dice.random() < 0.5:
        path.write_bytes(dice.choice([with_another_value, with_other_bytes])(text, dice))
        return
    for _ in range(20 if COUNT else 3):
        path.write_bytes(mutant := with_another_value(text, dice))
        with contextlib.suppress(wr.InputError):
            wr.load(path)
            text = mutant.decode()
    path.write_bytes(text.encode())


@pytest.fixture
def memory_cap():
    """A case that runs away must end the long run, and not take the machine's memory with it."""
    if not COUNT or sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_DATA)
    resource.setrlimit(resource.RLIMIT_DATA, (6 << 30, before[1]))
    yield
    resource.setrlimit(resource.RLIMIT_DATA, before)


def test_mutated_scene_files(gpu, tmp_path, memory_cap):
    shutil.copytree(SCENES / "data", tmp_path / "data")
    shutil.copy(DATA / "wedge.obj", tmp_path)
    # The quick run keeps to one file, whose mutants share most of their pipelines.
    texts = [(DATA / "version-1.toml").read_text("utf-8")] * len(bundled_scenes())
    texts += [path.read_text("utf-8") for path in bundled_scenes().values() if COUNT]
    renderer, path, outcomes = wr.Renderer(16, 12), tmp_path / "mutant.toml", collections.Counter()
    failures = []
    for case in range(SEED, SEED + (COUNT or 50)):
        dice = random.Random(case)
        try:
            with warnings.catch_warnings(action="error"):
                warnings.simplefilter("ignore", wr.RendererWarning)
                mutate(path, dice.choice(texts), dice)
                assert renderer.render(wr.load(path), case % 3).color.shape == (12, 16, 4)
            outcomes["pictures"] += 1
        except wr.InputError as error:
            assert "\n" not in str(error), case
            outcomes["refusals"] += 1
        except Exception as error:
            failures.append(f"seed {case}: {error!r}")
    print(dict(outcomes))
    assert not failures, "\n".join(failures)
    assert min(outcomes["pictures"], outcomes["refusals"]) > 5


def test_no_shader_that_runs_at_vertices_branches_on_a_uniform():
    """Lavapipe remakes such a shader, and leaks the old one, at each change of state: gigabytes in painter's order."""
    paths = [*SHADERS.glob("lighting/*.wgsl"), *SHADERS.glob("vertex/*.wgsl")]
    assert paths
    assert [path.name for path in paths if re.search(r"\bif [^{\n]*uniforms\.", path.read_text("utf-8"))] == []
