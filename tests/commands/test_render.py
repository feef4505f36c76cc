import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

import wgpu_renderer as wr
from needs import need_module
from scene_tools import SQUARE, assert_levels, command, front_scene, paint

pytestmark = pytest.mark.usefixtures("gpu")

WEDGE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """With a scene in which a square goes round the picture's middle in four seconds."""
    monkeypatch.chdir(tmp_path)
    scene = front_scene()
    scene.add(SQUARE, paint((1, 0, 0)), position=(0.5, 0.5, 0.5), scale=0.5, orbit=wr.Orbit(90, (0, 0, 1)))
    scene.save("round.toml")
    return tmp_path


def render(*words):
    return command("render", "--size", "16x16", *words)


def read(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGBA")).astype(int)


def quadrant(colors):
    """Counter-clockwise from the upper right."""
    return [colors[place][0] > 200 for place in ((4, 12), (4, 4), (12, 4), (12, 12))].index(True)


def names(folder="."):
    return sorted(path.name for path in Path(folder).iterdir() if path.name != "round.toml")


def test_the_picture_is_the_librarys(capsys):
    assert command("render", "shading", "--size", "40x30", "--shading", "flat", "--samples", "1") == 0
    assert capsys.readouterr() == ("out.png\n", "")
    expected = wr.Renderer(40, 30, shading="flat", samples=1).render(wr.load("shading"))
    np.testing.assert_array_equal(read("out.png"), expected.color)


def test_time_background_and_depth():
    assert render("round.toml", "-o", "a.PNG", "--time", "1", "--background", "transparent", "--depth", "d.npy") == 0
    assert quadrant(read("a.PNG")) == 1 and read("a.PNG")[12, 12, 3] == 0
    assert np.load("d.npy")[[4, 12], 4] == pytest.approx([0.25, 1], abs=1e-6)


def test_another_axis_up():
    assert render("round.toml", "--up", "x") == 0
    assert quadrant(read("out.png")) == 1


def test_the_depth_picture_is_lighter_where_it_is_nearer():
    scene = wr.Scene(camera=wr.Camera(eye=(0, 1, 3), near=0.01, far=1000))
    scene.add(wr.shapes.plane(6))
    scene.save("floor.toml")
    assert render("floor.toml", "--depth", "depth.png") == 0
    column = read("depth.png")[:, 8, 0]
    assert column[0] == 0 and column[-1] == 255 and (np.diff(column[column > 0]) > 5).all()


def test_the_terms_add_up():
    scene = front_scene(ambient=0.5, lights=[wr.Light(ambient=0.5)])
    material = wr.Material(emission=(0.1, 0, 0), ambient=(0, 0.2, 0), diffuse=(0, 0, 0.3), specular=0.4)
    scene.add(SQUARE, material)
    scene.add(SQUARE, paint(0.6), position=(0, 1.5, 0.5))
    scene.save("terms.toml")
    assert render("terms.toml", "--terms") == 0
    assert_levels(read("out.png")[8, 8::16], [(0.1, 0, 0), (0, 0.2, 0), (0, 0, 0.3), [0.4] * 3, (0.5, 0.6, 0.7)])
    assert_levels(read("out.png")[1, 8::16, 0], (0.6, 0, 0, 0, 0.6))


@pytest.mark.parametrize("lighting", ["cook-torrance", "gooch", "toon"])
def test_the_terms_of_other_models_add_up(lighting):
    scene = wr.Scene(background=0, lighting=lighting, lights=[wr.Light((1, 1, 2, 0), ambient=0.1, diffuse=0.7)])
    scene.add("sphere", wr.Material(diffuse=(0.5, 0.3, 0.1), emission=0.05, specular=0.1, shininess=8))
    scene.save("terms.toml")
    assert render("terms.toml", "--terms") == 0
    *terms, whole = np.hsplit(read("out.png")[:16, :, :3], 5)
    np.testing.assert_allclose(np.minimum(sum(terms), 255), whole, atol=2)
    assert terms[0].max() == 13 and terms[2].max() > 50


def test_numbered_frames(capsys):
    assert render("round.toml", "--frames", 4, "-o", "f.png", "--depth", "d%02d.npy") == 0
    assert "4/4" in capsys.readouterr().err
    assert names() == [f"d0{index}.npy" for index in range(4)] + [f"f-000{index}.png" for index in range(4)]
    assert [quadrant(read(name)) for name in names()[4:]] == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("words", "duration", "alpha"), [((), 1000, 255), (("--fps", 10, "--background", "transparent"), 100, 0)]
)
def test_gif(words, duration, alpha):
    assert render("round.toml", "--frames", 4, "-o", "a.gif", *words) == 0
    with Image.open("a.gif") as movie:
        frames = [np.asarray(frame.convert("RGBA")) for frame in ImageSequence.Iterator(movie)]
        assert (movie.info["duration"], movie.info["loop"]) == (duration, 0)
    assert list(map(quadrant, frames)) == [0, 1, 2, 3]
    assert frames[1][4, 12, 3] == alpha


def test_mp4_of_an_odd_size():
    ffmpeg = need_module("imageio_ffmpeg")
    assert render("round.toml", "--frames", 4, "-o", "a.mp4", "--size", "15x15") == 0
    facts, *frames = ffmpeg.read_frames("a.mp4")
    assert facts["fps"] == 1
    assert [quadrant(np.frombuffer(frame, np.uint8).reshape(16, 16, 3)) for frame in frames] == [0, 1, 2, 3]


def test_mp4_without_its_extra(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    assert render("round.toml", "--frames", 2, "-o", "a.mp4") == 1
    assert "wgpu-renderer[mp4]" in capsys.readouterr().err and names() == []


def test_a_turntable_turns_the_objects_under_the_lights():
    scene = front_scene(lights=[wr.Light((1, 0, 1, 0))])
    node = scene.add(wr.shapes.cube((1, 0.5, 0.25)), matrix=[[1, 0, 0, 0.25], *np.eye(4)[1:]])
    scene.save("still.toml")
    assert render("still.toml", "--frames", 4) == 0
    node.rotation = (0, 90, 0)
    np.testing.assert_allclose(read("out-0001.png"), wr.Renderer(16, 16).render(scene).color, atol=1)


def test_a_batch_goes_on_past_bad_files(capsys):
    for name in ("a", "b"):
        Path(name).mkdir()
        Path(name, "part.obj").write_text(WEDGE)
    Path("empty.stl").touch()
    files = "empty.stl", "a/part.obj", "gone.ply", "b/part.obj"
    assert render(*files, "-o", "new/pictures", "round.toml", "--depth", "depth.npy", "--samples", 1) == 1
    stems = "part.obj-2", "part.obj", "round"
    assert names("new/pictures") == [stem + suffix for stem in stems for suffix in (".depth.npy", ".png")]
    errors = capsys.readouterr().err
    assert "empty.stl: the file is empty" in errors and "gone.ply: no such file" in errors
    assert "5/5" in errors and "3 of 5 scenes written" in errors


def test_a_folder_takes_a_format():
    assert render("round.toml", "-o", "movies/", "--format", "gif", "--frames", 2, "-q") == 0
    assert names("movies") == ["round.gif"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["bad.toml"], 'bad.toml: lights[0].cutof: unknown key; did you mean "cutoff"?'),
        (["bright.toml"], "bright.toml: 33 lights are on, and the limit is 32"),
        (["round.toml", "--size", "99999x10"], "a picture of 99999x10: each side must be from 1 to 8192"),
        (["round.toml", "--depth", "gone/d.npy"], "cannot write: there is no folder gone"),
        (["round.toml", "--depth", "d.txt"], "d.txt: the name must end in a picture format, such as .png or .jpg"),
        (["round.toml", "--frames", "999999"], "--frames 999999 is past the limit of 100,000"),
    ],
)
def test_a_failure_is_one_line_and_leaves_the_output_alone(capsys, words, message):
    Path("bad.toml").write_text("[[lights]]\ncutof = 1")
    Path("bright.toml").write_text("[[lights]]\n" * 33)
    Path("out.png").write_text("old")
    assert render(*words) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.endswith(message)
    assert Path("out.png").read_text() == "old" and len(names()) == 3


def test_a_warning_is_one_line(capsys):
    Path("room.toml").write_text('objects = [{ shape = "cube", material.texture = "wood.png" }]')
    assert render("room.toml") == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("warning: room.toml") and "wood.png" in line


@pytest.mark.parametrize("source", ["room.toml", "room.obj"])
def test_a_scenes_own_texture_is_not_overwritten(capsys, source):
    Image.new("RGB", (1, 1)).save("room.png")
    Path("room.toml").write_text('objects = [{ shape = "cube", material.texture = "room.png" }]')
    Path("room.mtl").write_text("newmtl a\nmap_Kd room.png")
    Path("room.obj").write_text("mtllib room.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1")
    assert render(source, "-o", ".") == 1
    assert "reads this file" in capsys.readouterr().err and read("room.png").shape == (1, 1, 4)
