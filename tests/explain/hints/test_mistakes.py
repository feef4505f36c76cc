"""Each mistake gets its hint and no other, its mended twin gets none, and hints leave the picture alone."""

import contextlib
import re
from pathlib import Path

import pytest

import wgpu_renderer as wr
from mistakes import HEAD, MISTAKES, SOUND, spelled
from wgpu_renderer import gl
from wgpu_renderer.opengl.context.current import current

pytestmark = pytest.mark.filterwarnings("error")


def run(parts, mended=False, hints=True):
    """The context, the last picture, and the line that is marked."""
    set_up, frame = (spelled(part, mended) for part in parts)
    source = f"{HEAD}{set_up}\nfor frame in range(3):\n  " + f"{frame}\nshow()".replace("\n", "\n  ")
    pictures = [None]
    with wr.offscreen(96, 96, hints=hints) as context, contextlib.nullcontext() if mended else _errors_allowed(source):
        exec(compile(source, "program.py", "exec"), {"show": lambda: pictures.append(context.capture().color)})
    return context, pictures[-1], source.partition("# here")[0].count("\n") + 1


def _errors_allowed(source):
    """Rows that are too short are an error as well."""
    return pytest.raises(gl.GLError) if ", 5, 5," in source else contextlib.nullcontext()


@pytest.mark.parametrize("case", MISTAKES)
def test_a_mistake_gets_its_hint_once_at_its_line(case, capsys):
    context, _, line = run(MISTAKES[case])
    assert [(hint.name, hint.place.line) for hint in context.hints] == [(case.split()[0], line)]
    assert re.fullmatch(rf"program\.py:{line}: hint\[{case.split()[0]}\]: \S.*\. [A-Z].*\.\n", capsys.readouterr().err)


@pytest.mark.parametrize("case", MISTAKES)
def test_the_mended_twin_gets_none(case):
    assert run(MISTAKES[case], mended=True)[0].hints == []


@pytest.mark.parametrize("case", SOUND)
def test_what_is_meant_gets_none(case):
    assert run(SOUND[case])[0].hints == []


@pytest.mark.parametrize("case", [case for case in MISTAKES if case.startswith(("z-", "blend", "sat", "no-depth-t"))])
def test_hints_leave_the_picture_alone(case):
    assert (run(MISTAKES[case])[1] == run(MISTAKES[case], hints=False)[1]).all()


def test_a_hint_says_what_was_measured():
    (hint,) = run(MISTAKES["outside-view behind"])[0].hints
    assert hint.text.startswith(
        "all 24 vertices are behind the eye (eye z is 4.5 to 5.5; the view runs from -0.1 to -50)"
    )
    assert "`modle`" in run(MISTAKES["uniform-unset misspelt"])[0].hints[0].text


def test_only_the_context_that_asked_is_traced():
    with wr.offscreen(8, 8, hints=True):
        assert current.context.tracer is not None
        with wr.offscreen(8, 8) as plain:
            assert current.context.tracer is None
            with pytest.raises(wr.RendererError, match="hints=True"):
                _ = plain.hints


def test_the_manual_lists_every_hint():
    manual = (Path(__file__).parents[3] / "docs" / "hints.md").read_text()
    listed = set(re.findall(r"^\| `([a-z-]+)` \|", manual, re.MULTILINE))
    assert listed == {case.split()[0] for case in MISTAKES} | {"not-presented"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("glBegin(GL_LINE)", "GL_LINE is not accepted here; did you mean GL_LINES?"),
        ("glBegin(GL_POINT)", "did you mean GL_POINTS?"),
        ("glEnable(GL_DEPTH)", "did you mean GL_DEPTH_TEST?"),
        ("glEnable(GL_TEXTURE)", "did you mean GL_TEXTURE_2D?"),
        ("glMatrixMode(GL_PROJECTION_MATRIX)", "did you mean GL_PROJECTION?"),
        ("glPolygonMode(GL_FRONT, GL_LINES)", "GL_LINES is not accepted here; did you mean GL_LINE?"),
        ("glShadeModel(GL_FILL)", "did you mean GL_FLAT or GL_SMOOTH?"),
        ("glEnable(12345)", "12345 is not something that can be enabled"),
    ],
)
def test_a_wrong_enum_gets_a_suggestion(call, message):
    with wr.offscreen(4, 4), pytest.raises(gl.GLError) as caught:
        eval(call, {name: getattr(gl, name) for name in re.findall(r"gl\w+|GL_\w+", call)})
    assert str(caught.value).endswith(message)
