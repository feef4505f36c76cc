"""A wrong call in a display list is an error each time the list runs, and not when it is compiled (section 5.4)."""

import pytest

from wgpu_renderer import gl, offscreen

# Calls that read the program's memory as they are compiled: a right one, and a wrong one with its error.
CALLS = [
    ("glPolygonStipple(bytes(128))", "glPolygonStipple(bytes(3))", "VALUE"),
    ("glBitmap(1, 1, 0, 0, 0, 0, bytes(4))", "glBitmap(-1, 1, 0, 0, 0, 0, bytes(4))", "VALUE"),
    ("glDrawPixels(1, 1, GL_RED, GL_BYTE, b'1')", "glDrawPixels(1, 1, GL_FOG, GL_BYTE, b'1')", "ENUM"),
    ("glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 1, [1])", "glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, [1, 1, 1])", "VALUE"),
    ("glDrawArrays(GL_POINTS, 0, 1)", "glDrawArrays(GL_POINTS, 0, -1)", "VALUE"),
    ("glDrawElementsui(GL_POINTS, [0])", "glDrawElements(GL_POINTS, 1, GL_FLOAT, [0])", "ENUM"),
    ("glMultiDrawArrays(GL_POINTS, [0], [0], 1)", "glMultiDrawArrays(GL_FOG, [0], [1], 1)", "ENUM"),
    ("glMap1f(GL_MAP1_INDEX, 0, 1, [[0], [1]])", "glMap1f(GL_MAP1_INDEX, 1, 1, [[0], [1]])", "VALUE"),
    (
        "glTexImage2D(GL_TEXTURE_2D, 0, 3, 1, 1, 0, GL_RGB, GL_FLOAT, None)",
        "glTexImage2D(GL_TEXTURE_2D, -1, 3, 1, 1, 0, GL_RGB, GL_FLOAT, None)",
        "VALUE",
    ),
    ("glLineWidth(1)", "glCallLists(-1, GL_INT, [1])", "VALUE"),
    ("glLineWidth(1)", "glMultiTexCoord2f(GL_FOG, 0, 0)", "ENUM"),
    ("glLineWidth(1)", "glVertexAttrib2f(99, 0, 0)", "VALUE"),
    ("glLineWidth(1)", "glMaterialfv(GL_FOG, GL_DIFFUSE, (1, 1, 1, 1))", "ENUM"),
]


@pytest.fixture(autouse=True)
def context(gpu):
    with offscreen(8, 8):
        yield


def error_of(source):
    try:
        exec(source, vars(gl).copy())
    except gl.GLError as error:
        return error.err


@pytest.mark.parametrize("executes", [False, True])
@pytest.mark.parametrize(("right", "wrong", "error"), CALLS)
def test_a_wrong_call_fails_at_each_run_and_the_rest_runs(right, wrong, error, executes):
    code = getattr(gl, f"GL_INVALID_{error}")
    gl.glNewList(1, gl.GL_COMPILE + executes)
    assert error_of(wrong) == (code if executes else None)
    assert error_of(f"{right}; glPointSize(4); glEndList()") is None
    for _ in range(3):
        assert error_of("glPointSize(1); glCallList(1)") == code
        assert gl.glGetFloatv(gl.GL_POINT_SIZE) == 4


@pytest.mark.parametrize("executes", [False, True])
@pytest.mark.parametrize("right", dict.fromkeys(call[0] for call in CALLS))
def test_a_forbidden_call_inside_a_block_fails_at_each_run(right, executes):
    gl.glNewList(1, gl.GL_COMPILE + executes)
    assert error_of(f"glBegin(GL_POINTS); {right}; glEnd()") == (gl.GL_INVALID_OPERATION if executes else None)
    assert error_of(f"glEndList(); glNewList(2, GL_COMPILE); {right}; glEndList(); glCallList(2)") is None
    for _ in range(3):
        assert error_of("glCallList(1)") == gl.GL_INVALID_OPERATION
        assert error_of("glBegin(GL_POINTS); glCallList(2); glEnd()") == gl.GL_INVALID_OPERATION


def test_the_lists_after_a_wrong_one_still_run():
    error_of("glNewList(1, GL_COMPILE); glLineWidth(-1); glEndList(); glNewList(2, GL_COMPILE); glPointSize(4)")
    assert error_of("glEndList(); glCallLists([1, 2])") == gl.GL_INVALID_VALUE
    assert gl.glGetFloatv(gl.GL_POINT_SIZE) == 4


def test_the_error_names_the_call_and_its_list():
    error_of("glNewList(7, GL_COMPILE); glDrawArrays(GL_POINTS, 0, -1); glEndList()")
    with pytest.raises(gl.GLError, match="glDrawArrays in list 7: the count is negative"):
        gl.glCallList(7)


def test_a_proxy_is_answered_at_once():
    gl.glNewList(1, gl.GL_COMPILE)
    assert error_of("glTexImage2D(GL_PROXY_TEXTURE_2D, 0, 3, 1, 1, 0, GL_FOG, GL_FLOAT, None)") == gl.GL_INVALID_ENUM
    assert error_of("glEndList(); glCallList(1)") is None
