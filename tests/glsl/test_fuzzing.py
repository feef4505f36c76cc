"""Whatever the text, the translator gives a log in GLSL's terms or WGSL that wgpu takes. GLSL_FUZZ=100 runs longer."""

import os
import re
from random import Random

import pytest

from glsl_fuzzing import SEEDS, damaged, edge_shader
from glsl_modules import linked, validate
from wgpu_renderer.glsl import compile_shader, link_program

ROUNDS = int(os.environ.get("GLSL_FUZZ", "1"))
LOG_LINE = re.compile(r"(-?\d+:-?\d+\(\d+\): )?(error|warning): [^\n]+")


@pytest.mark.parametrize(("stage", "source"), SEEDS, ids=range(len(SEEDS)))
def test_the_undamaged_shaders_are_valid(gpu, stage, source):
    validate(linked(**{stage: source}))


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_damaged_shaders_give_a_log_or_valid_wgsl(gpu, seed):
    random, passed = Random(seed), 0
    for _ in range(600):
        stage, source = damaged(random)
        result = shader = compile_shader(stage, source)
        if shader.ok:
            result = link_program([shader])
        else:
            assert re.match(r"-?\d+:-?\d+\(\d+\): error", shader.log.splitlines()[-1]), source
        if result.ok:
            validate(result, source)
            passed += 1
        else:
            assert all(map(LOG_LINE.fullmatch, result.log.splitlines())), source
            assert not re.search(r"WGSL|f32|vec\df|glsl_", result.log), source
    assert 20 < passed < 300


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_constants_at_the_edges_of_their_types_give_valid_wgsl(gpu, seed):
    random = Random(seed)
    for _ in range(40):
        source = edge_shader(random)
        validate(linked(fragment=source), source)
