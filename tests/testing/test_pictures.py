"""wgpu_renderer.testing, and the pytest plugin as a user's project meets it."""

import numpy as np
import pytest
from PIL import Image

from wgpu_renderer import Frame, InputError
from wgpu_renderer.stored_pictures import UPDATE_VARIABLE, file_stem
from wgpu_renderer.testing import assert_matches

PLUGIN = ("-p", "wgpu_renderer.pytest_plugin")


@pytest.fixture(autouse=True)
def no_updates(monkeypatch):
    monkeypatch.delenv(UPDATE_VARIABLE, raising=False)


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """The pixels of stored.png, in the working folder."""
    monkeypatch.chdir(tmp_path)
    pixels = np.full((6, 8, 4), 100, np.uint8)
    Image.fromarray(pixels).save("stored.png")
    return pixels


def test_a_failure_says_how_many_and_where_and_shows_it(stored, tmp_path):
    actual = stored.copy()
    actual[0, 0, 0], actual[1, 2, 1], actual[4, 5, 3] = 102, 97, 255
    with pytest.raises(AssertionError, match=r"2 of 48 pixels .* x 2 to 5 and y 1 to 4 .* worst is at \(5, 4\)"):
        assert_matches(actual, "stored.png")
    written = {path.stem: np.asarray(Image.open(path)) for path in tmp_path.glob("picture-failures/*")}
    assert np.array_equal(written["stored-expected"], stored)
    assert np.array_equal(written["stored-actual"], actual)
    assert np.argwhere((written["stored-difference"] == (255, 0, 0)).all(axis=2)).tolist() == [[1, 2], [4, 5]]

    assert_matches(actual, "stored.png", max_pixels=2)
    assert_matches(Frame(actual, np.zeros((6, 8), np.float32)), "stored.png", tolerance=155)
    assert not list(tmp_path.glob("picture-failures/*"))


def test_alpha_counts_only_if_both_have_it(stored):
    assert_matches(stored[..., :3], "stored.png", tolerance=0)
    Image.new("L", (8, 6), 100).save("grey.png")
    assert_matches(stored, "grey.png", tolerance=0)
    with pytest.raises(AssertionError, match="48 of 48"):
        assert_matches(stored + 1, "grey.png", tolerance=0)


def test_a_missing_damaged_or_other_sized_picture_fails_until_updated(stored, tmp_path, monkeypatch):
    (tmp_path / "cut.png").write_bytes((tmp_path / "stored.png").read_bytes()[:45])
    cases = {"new/missing.png": "no stored picture", "cut.png": "cannot be read", "stored.png": "8x3, and .* 8x6"}
    for name, complaint in cases.items():
        with pytest.raises(AssertionError, match=f"(?s){complaint}.*--update-pictures"):
            assert_matches(stored[:3], name)
    assert not (tmp_path / "new").exists()
    monkeypatch.setenv(UPDATE_VARIABLE, "1")
    for name in cases:
        assert_matches(stored[:3], name, allow_blank=True)
        assert_matches(stored[:3] + 1, name)  # near enough, so the file is left alone
        assert np.array_equal(Image.open(name), stored[:3])


def test_a_folder_that_cannot_be_written_does_not_hide_the_finding(stored):
    with pytest.raises(AssertionError, match=r"(?s)48 of 48.*cannot write"):
        assert_matches(stored + 9, "stored.png", failures="stored.png/inside")


def test_wrong_arguments_are_named(stored):
    with pytest.raises(InputError, match="not float64"):
        assert_matches(stored / 255, "stored.png")
    with pytest.raises(InputError, match=r"must end in \.png"):
        assert_matches(stored, "stored.jpg")
    with pytest.raises(InputError, match="tolerance"):
        assert_matches(stored, "stored.png", tolerance=float("nan"))


def test_awkward_test_names_get_distinct_files():
    names = ["test[a/b]", "test[a:b]", "test[a_b]", "test[A_b]", "test[" + "x" * 300 + "]", "test[" + "x" * 301 + "]"]
    stems = {file_stem(name).lower() for name in names}
    assert len(stems) == len(names)
    assert all(len(stem) < 120 and not set(stem) & set("/:") for stem in stems)


def test_the_plugin_imports_nothing_heavy_when_unused(pytester):
    pytester.makepyfile("""
        import sys

        def test_light():
            assert "wgpu_renderer.pytest_plugin" in sys.modules
            assert not {"numpy", "wgpu", "PIL"} & set(sys.modules)
    """)
    pytester.runpytest_subprocess(*PLUGIN).assert_outcomes(passed=1)


USERS_TESTS = """
import os
import pytest
from wgpu_renderer.gl import *

@pytest.mark.gl_context(16, 8, samples=4)
def test_square(gl_context, assert_picture):
    glClear(GL_COLOR_BUFFER_BIT)
    assert_picture(gl_context.capture(), allow_blank=True)
    glEnable(GL_CULL_FACE)
    glRectf(0, 0, 0.5 if os.path.exists("changed") else 1, 1)
    assert_picture(gl_context.capture())
    assert glGetIntegerv(GL_SAMPLES) == 4

class TestGroup:
    @pytest.mark.gl_context(height=32)
    def test_square(self, gl_context, assert_picture):
        assert not glIsEnabled(GL_CULL_FACE)
        assert gl_context.capture().size == (256, 32)
        assert_picture(gl_context.capture(), allow_blank=True)
        assert_picture(gl_context.capture(), "blank", allow_blank=True)
"""


def test_a_users_round_of_missing_updated_and_changed_pictures(gpu, pytester):
    pytester.makepyfile(test_user=USERS_TESTS)

    def pictures(folder):
        return sorted(path.name for path in (pytester.path / folder / "test_user").glob("*.png"))

    pytester.runpytest_subprocess(*PLUGIN).assert_outcomes(failed=2)
    assert pictures("pictures") == []
    pytester.runpytest_subprocess(*PLUGIN, "--update-pictures", "--strict-markers").assert_outcomes(passed=2)
    assert pictures("pictures") == ["TestGroup.test_square.png", "blank.png", "test_square-2.png", "test_square.png"]
    assert pictures("picture-failures") == []

    (pytester.path / "changed").touch()
    result = pytester.runpytest_subprocess(*PLUGIN, "--picture-failures=seen")
    result.assert_outcomes(passed=1, failed=1)
    assert (pytester.path / "seen" / "picture-failures.html").read_text().count("data:image/png;base64,") == 3
    result.stdout.fnmatch_lines(["*test_square-2.png: 16 of 128 pixels differ*x 12 to 15 and y 0 to 3*"])
    assert pictures("seen") == [f"test_square-2-{kind}.png" for kind in ("actual", "difference", "expected")]


def test_one_colour_is_not_stored_unless_that_is_meant_but_passes_if_it_was(stored, tmp_path, monkeypatch):
    monkeypatch.setenv(UPDATE_VARIABLE, "1")
    only_alpha_varies = stored.copy()
    only_alpha_varies[0, 0, 3] = 255
    for blank in (stored, Frame(only_alpha_varies, np.zeros((6, 8), np.float32))):
        with pytest.raises(AssertionError, match=r"(?s)every pixel is \(100, 100, 100.*earlier test.*allow_blank"):
            assert_matches(blank, "new.png")
    assert not (tmp_path / "new.png").exists()
    assert_matches(stored, "stored.png")


def test_a_picture_that_a_blank_frame_would_match_is_not_stored(stored, monkeypatch):
    monkeypatch.setenv(UPDATE_VARIABLE, "1")
    stored[0, :3, 0] = 0, 103, 102
    for limits in ({"max_pixels": 2}, {"tolerance": 100}):
        with pytest.raises(AssertionError, match=r"a frame that is all \(100, 100, 100, 100\) would match"):
            assert_matches(stored, "new.png", **limits)
    assert_matches(stored, "new.png", max_pixels=1)
    assert np.array_equal(Image.open("new.png"), stored)


def test_tests_that_share_a_picture_do_not_overwrite_each_others(pytester):
    pytester.makepyfile(
        test_user="""
        import numpy, pytest

        @pytest.mark.parametrize("level", [50, 51, 90])
        def test_it(assert_picture, level):
            assert_picture(numpy.array([[[0] * 3, [level] * 3]], "uint8"), "shared")
    """
    )
    result = pytester.runpytest_subprocess(*PLUGIN, "--update-pictures")
    result.assert_outcomes(passed=2, failed=1)
    assert "not updated again, since test_it[50]" in result.stdout.str()
    assert Image.open(pytester.path / "pictures/test_user/shared.png").getpixel((1, 0)) == (50, 50, 50)


def test_alpha_is_stored_only_where_it_is_coverage(stored, monkeypatch):
    monkeypatch.setenv(UPDATE_VARIABLE, "1")
    cut_out, glow = np.zeros_like(stored), np.full_like(stored, (0, 0, 102, 0))
    cut_out[2, 2] = glow[2, 2] = 255
    frames = {"cut-out": cut_out, "glow": glow, "window": Frame(cut_out, np.zeros((6, 8), np.float32))}
    for name, frame in frames.items():
        assert_matches(frame, f"{name}.png")
    assert [Image.open(f"{name}.png").mode for name in frames] == ["RGBA", "RGB", "RGB"]


def test_the_page_keeps_names_as_text_and_comes_from_workers_too(pytester):
    pytester.makepyfile(
        test_user="""
        import numpy, pytest

        @pytest.mark.parametrize("name", ["<script>", "fine"])
        def test_it(assert_picture, name):
            assert_picture(numpy.arange(12, dtype="uint8").reshape(2, 2, 3))
    """
    )
    page = pytester.path / "picture-failures" / "picture-failures.html"
    pytester.runpytest_subprocess(*PLUGIN, "-n", "1").assert_outcomes(failed=2)
    assert "test_it[&lt;script&gt;]" in page.read_text() and "<script>" not in page.read_text()
    pytester.runpytest_subprocess(*PLUGIN, "--update-pictures").assert_outcomes(passed=2)
    assert not page.exists()
