"""The compiled recorder records what Python does. RECORDINGS=N runs more seeds."""

import collections
import gc
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import recorded_calls
import wgpu_renderer
from needs import lacking
from wgpu_renderer import gl, glu
from wgpu_renderer.opengl.base.arguments import Floats
from wgpu_renderer.opengl.base.errors import ArgumentError, bad_value
from wgpu_renderer.opengl.chapters import Context, current
from wgpu_renderer.opengl.context import registry
from wgpu_renderer.opengl.context.acceleration import definition_of
from wgpu_renderer.opengl.context.current import Current
from wgpu_renderer.opengl.recording import compiled

SEEDS = range(int(os.environ.get("RECORDINGS", 12)))
PURE = {"WGPU_RENDERER_PURE_PYTHON": "1"}


@pytest.fixture(autouse=True)
def context():
    if "asks" in compiled.STATUS:
        pytest.skip(compiled.STATUS)
    if not compiled.module:
        lacking("the compiled recorder: run tools/build_recorder.py")
    before, context = current.chosen(), Context(None)
    context.make_current()
    yield context
    context.close(), current.choose(before)


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True)


def test_it_records_what_pure_python_does():
    pure = json.loads(python(recorded_calls.__file__, *SEEDS, **PURE).stdout)
    for seed, wanted in zip(SEEDS, pure, strict=True):
        assert len(wanted) > 500
        assert recorded_calls.recorded(seed) == wanted, f"seed {seed}"


def python_calls(function):
    """The names of the Python functions that it calls."""
    seen = collections.Counter()
    sys.setprofile(lambda frame, event, _: event == "call" and seen.update([frame.f_code.co_name]))
    try:
        function()
    finally:
        sys.setprofile(None)
    return set(seen) - {function.__name__}


def usual_calls(quadric=glu.gluNewQuadric(), color=np.ones(4, np.float32)):  # noqa: B008
    gl.glPushAttrib(gl.GL_ENABLE_BIT | gl.GL_CURRENT_BIT | gl.GL_LIGHTING_BIT)
    gl.glEnable(gl.GL_COLOR_MATERIAL), gl.glBlendFunc(gl.GL_ONE, gl.GL_ONE), gl.glBindTexture(gl.GL_TEXTURE_2D, 3)
    gl.glPushMatrix(), gl.glTranslatef(1, 2.0, color[0]), gl.glMaterialfv(gl.GL_FRONT, gl.GL_DIFFUSE, color)
    gl.glLineWidth(2), gl.glBegin(gl.GL_LINES), gl.glColor3ub(1, 2, 3), gl.glVertex3fv([1, 2, 3]), gl.glEnd()
    gl.glLineWidth(1), gl.glCallList(1), glu.gluSphere(quadric, 2, 8, 8), gl.glPopMatrix(), gl.glPopAttrib()


def test_usual_calls_run_no_python_unless_asked_to():
    gl.glNewList(1, gl.GL_COMPILE), gl.glDisable(gl.GL_BLEND), gl.glRectf(0, 0, 1, 1), gl.glEndList()
    for _ in range(6):
        usual_calls()
    # Once an earlier test has used a second thread, finding the current context takes a Python property.
    assert python_calls(usual_calls) == (set() if type(current) is Current else {"context"})
    compiled.use_python_only()
    try:
        assert {"glPushAttrib", "glCallList", "translate", "glLineWidth"} <= python_calls(usual_calls)
    finally:
        compiled.use_python_only(False)


@pytest.mark.parametrize(
    "value", [1, 2.5, -1, 1 << 40, 1e300, True, gl.GL_ONE, np.uint8(3), np.float32(0.5), [1, 2.0], np.eye(2), "x", None]
)
def test_direct_calls_convert_and_fail_as_python_does(value):
    seen = []

    def implementation(context, whole: int, real: float, flag: bool, numbers: Floats, thing) -> int:
        seen.append(repr((whole, real, flag, numbers, thing)))
        if whole == -1:
            raise bad_value("it is negative")
        if real == -1:
            raise ArgumentError("it is negative")
        return len(numbers)

    registry.command("trial", listed=False)(implementation)
    public = registry.FUNCTIONS.pop("trial")
    assert python_calls(lambda: public(1, 1, 1, [1], 1)) <= {"implementation", "context"}
    for place in range(5):
        arguments, outcomes = [1, 1, 1, [1], 1], []
        arguments[place] = value
        for function in (public, definition_of(public)):
            seen.clear()
            try:
                outcomes.append((function(*arguments), *seen))
            except (ArgumentError, gl.GLError) as error:
                outcomes.append((type(error), str(error), *seen))
        assert outcomes[0] == outcomes[1]


def test_calls_leak_no_references(context):
    number, vector, wrong = float("1.5"), np.ones(4), object()

    def calls():
        for _ in range(300):
            usual_calls(), context.take_recording()
            gl.glVertex3f(number, number, z=number), gl.glColor4fv(vector), gl.glLightfv(0x4000, gl.GL_DIFFUSE, vector)
            with pytest.raises(TypeError):
                gl.glTranslatef(number, number, wrong)
            with pytest.raises(gl.GLError):
                gl.glVertexPointer(9, gl.GL_FLOAT, 0, vector)
        context.take_recording(), context.forget_effects(None), gc.collect()
        return [sys.getrefcount(each) for each in (number, vector, wrong, context)], sys.getallocatedblocks()

    calls()
    (counts, blocks), (counts_after, blocks_after) = calls(), calls()
    assert counts_after == counts and blocks_after < blocks + 150


def test_a_build_of_another_source_is_not_used(tmp_path):
    copy = shutil.copytree(Path(wgpu_renderer.__file__).parent, tmp_path / "wgpu_renderer")
    with open(copy / "opengl" / "recording" / "_compiled.c", "a") as source:
        source.write("int more;")
    code = "from wgpu_renderer.opengl.recording.compiled import STATUS; print(STATUS)"
    result = python("-P", "-c", code, PYTHONPATH=str(tmp_path))
    assert result.stdout.startswith("pure Python") and "older than its source" in result.stderr
