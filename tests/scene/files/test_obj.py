import numpy as np
import pytest

from mesh_files import PIXELS, SQUARE_TRIANGLES, corners, png, read
from wgpu_renderer.errors import InputError, RendererWarning

pytestmark = pytest.mark.filterwarnings("error")

VERTICES = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
TEXTURED = VERTICES + "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl Red  paint #2\nf 1/1 2/2 3/3 4/4\n"


def with_material(folder, statements):
    (folder / "a.mtl").write_text(f"newmtl Red paint #2\n{statements}\n")
    (part,) = read(folder, "a.obj", "mtllib a.mtl\n" + TEXTURED)
    return part


@pytest.mark.parametrize(
    "text",
    [
        VERTICES + "f 1 2 3 4",
        VERTICES + "f -4 -3 -2 -1\nv 9 9 9\n",
        "f 1 2 3 4\n" + VERTICES,
        VERTICES + "f 1 \\\n 2\\\n3 \\  \n4\n",
        "# from C:\\models\\\n" + VERTICES + "f 1 2 3 4 # a square\n",
        " " + VERTICES.replace(" ", "\t") + "  f\t1\t2  3 4 \n",
        VERTICES.replace("1", "1,0e0") + "f 1 2 3 4\n",
        VERTICES.replace("\n", " 1.0\n") + "f 1/ 2/ 3/ 4/\n",
        VERTICES + "vn 0 0 2\nvt 0\nf 1//1 2//1 3//1\nf 1/1 3/1/1 4\n",
        VERTICES + "f 1/1/1 2/2/2 3/3/3 4/4/4\n",
    ],
)
def test_every_way_to_write_a_square(tmp_path, text):
    (part,) = read(tmp_path, "A.OBJ", text)
    assert np.array_equal(corners(part), SQUARE_TRIANGLES)
    assert np.allclose(part.mesh.normals, (0, 0, 1))


def star(seed):
    random = np.random.default_rng(seed)
    angles = np.linspace(0, 2 * np.pi, 6 + 7 * seed, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)]) * random.uniform(0.1, 1, (len(angles), 1))


DART = [(0, 0), (2, 1), (4, 0), (2, 3)]
COMB = [(0, 0), (2, 0), (5, 0), (5, 3), (4, 3), (4, 1), (3, 1), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)]
KEYHOLE = [(0, 0), (3, 0), (3, 3), (0, 3), (0, 0), (1, 1), (1, 2), (2, 2), (2, 1), (1, 1)]


@pytest.mark.parametrize("outline", [DART, COMB, KEYHOLE, *map(star, range(6))])
@pytest.mark.parametrize("direction", [1, -1])
def test_concave_polygons_are_covered_exactly(tmp_path, outline, direction):
    for start in range(0, len(outline), 1 + len(outline) // 14):
        x, y = np.roll(outline, start, axis=0)[::direction].T
        text = "".join(f"v 7 {a} {b}\n" for a, b in zip(x, y)) + "f " + " ".join(map(str, range(1, len(x) + 1))) + "\n"
        a, b, c = corners(read(tmp_path, "a.obj", text)[0]).transpose(1, 0, 2)
        areas = np.cross(b - a, c - a)[:, 0] * direction
        assert areas.min() > -1e-6
        assert areas.sum() == pytest.approx(abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)), rel=1e-5)


@pytest.mark.parametrize("full", [1, 255])
def test_vertex_colours(tmp_path, full):
    (part,) = read(tmp_path, "a.obj", f"v 0 0 0 {full} 0 0\nv 1 0 0 0 {full} 0\nv 0 1 0\nf 1 2 3\n")
    assert np.allclose(part.mesh.colors[part.mesh.faces[0]], [(1, 0, 0), (0, 1, 0), (0.8, 0.8, 0.8)])


def test_lines_and_points(tmp_path):
    lines, points = read(tmp_path, "a.obj", VERTICES + "l 1 2 3\nl 4 1\np 2 4\n")
    assert corners(lines)[..., :2].tolist() == [[[0, 0], [1, 0]], [[1, 0], [1, 1]], [[0, 1], [0, 0]]]
    assert corners(points).tolist() == [[[1, 0, 0]], [[0, 1, 0]]]
    assert read(tmp_path, "a.obj", VERTICES)[0].mesh.faces.shape == (4, 1)


@pytest.mark.parametrize(("offset", "size"), [(6.4e6, 0.01), (0, 1e-50), (0, 1e60), (1e30, 1e20)])
def test_far_tiny_and_huge_meshes_keep_their_shape(tmp_path, offset, size):
    exact = np.array([(0.0, 0, 0), (1, 0.3, 0), (0.1, 1, 0.7)]) * size + offset
    (part,) = read(tmp_path, "a.obj", "".join(f"v {x} {y} {z}\n" for x, y, z in exact) + "f 1 2 3\n")
    assert np.abs(corners(part)[0] - exact).max() < size * 1e-5


def test_faces_that_are_not_finite_are_left_out(tmp_path):
    with pytest.warns(RendererWarning, match="left out 2 of 4 faces"):
        (part,) = read(tmp_path, "a.obj", VERTICES + "v nan 0 0\nv -1.#INF00 0 0\nf 1 2 3 4\nf 1 2 5\nf 1 2 6\n")
    assert np.array_equal(corners(part), SQUARE_TRIANGLES)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "the file is empty"),
        ("<html>Not found</html>", "there are no vertices"),
        (VERTICES + "v 1 2", "line 5: a vertex needs 3 numbers"),
        (VERTICES + "v 1 \\\n2 3\nv 1 2 x\n", "line 7: 'x' is not a number"),
        (VERTICES + "f 1 2", "line 5: 'f' needs at least 3"),
        (VERTICES + "f 1 2 5\n", "line 5: there is no vertex 5; the file has 4"),
        (VERTICES + "f 0 1 2\n", "line 5: there is no vertex 0"),
        (VERTICES + "f -5 1 2\n", "line 5: there is no vertex -5"),
        (VERTICES + "f 1 2 3.5\n", "line 5: '3.5' is not a whole number"),
        (VERTICES + "vn 0 0 1\nf 1//1 2//1 3//2\n", "line 6: there is no normal 2"),
        (TEXTURED[:-3], "line 10: the file ends in the middle of a face"),
        (VERTICES + "vt 0 0\n", "it has texture coordinates or materials but no faces"),
        (VERTICES + "curv 0 1 1 2 3 4\n", "it has only free-form"),
    ],
)
def test_a_bad_file_gets_its_line_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError) as error:
        read(tmp_path, "a.obj", text)
    assert str(error.value).startswith(f"{tmp_path / 'a.obj'}: {message}")


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("Kd 1 0 0\nKa 0.1\nKe 0 0 .5", {"diffuse": (1, 0, 0), "ambient": (0.1,) * 3, "emission": (0, 0, 0.5)}),
        ("Ka 1 1 1\n\tKD\t0,5 0 0 # red", {"ambient": (0.5, 0, 0)}),
        ("Ks 1 1 0\nNs 900", {"specular": (1, 1, 0), "shininess": 128}),
        ("Ks 1 1 1\nNs 9\nillum 1", {"specular": (0, 0, 0)}),
        ("d 0.25\nTr 0.5", {"opacity": 0.25}),
        ("Tr 0.25", {"opacity": 0.75}),
        ("Tr 1", {"opacity": 1}),
    ],
)
def test_materials(tmp_path, statements, expected):
    assert expected.items() <= with_material(tmp_path, statements).surface._asdict().items()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("picture", ["MAPS\\2 Café.PNG", '"maps/2 café.png"', "C:\\Users\\Zoë\\Wall.png"])
def test_names_as_windows_saves_them(tmp_path, encoding, picture):
    (tmp_path / "maps").mkdir()
    for name in ("maps/2 café.png", "wall.png"):
        (tmp_path / name).write_bytes(png())
    (tmp_path / "für dich.mtl").write_bytes(f"newmtl Red paint #2\r\nmap_Kd {picture}\r\n".encode(encoding))
    (part,) = read(tmp_path, "a.obj", ("mtllib .\\Für Dich.MTL\n" + TEXTURED).replace("\n", "\r").encode(encoding))
    assert np.array_equal(part.surface.texture.pixels, PIXELS)
    assert part.surface.diffuse == (1, 1, 1)
    assert np.array_equal(part.mesh.texcoords, part.mesh.positions[:, :2])


def test_map_options_and_an_opacity_map(tmp_path):
    (tmp_path / "a.png").write_bytes(png())
    (tmp_path / "mask.png").write_bytes(png(np.full((1, 1), 77, np.uint8)))
    part = with_material(tmp_path, "map_Kd -s 2 3 1 -clamp on -o 0.5 a.png\nmap_d mask.png")
    assert np.array_equal(part.mesh.texcoords, part.mesh.positions[:, :2] * (2, 3) + (0.5, 0))
    assert part.surface.texture.wrap == ("clamp-to-edge", "clamp-to-edge")
    assert np.array_equal(part.surface.texture.pixels, np.dstack([PIXELS[..., :3], np.full((2, 2), 77)]))


def test_faces_are_grouped_by_material_from_several_libraries(tmp_path):
    (tmp_path / "r.mtl").write_text("newmtl r\nKd 1 0 0")
    (tmp_path / "g.mtl").write_text("newmtl g\nKd 0 1 0")
    faces = "".join(f"usemtl {name}\nf 1 2 3\n" for name in "rgR")
    parts = read(tmp_path, "a.obj", "mtllib r.mtl g.mtl\n" + VERTICES + faces + "usemtl r\nf 1 3 4\n")
    assert [(part.surface.diffuse, len(part.mesh.faces)) for part in parts] == [
        ((1, 0, 0), 2),
        ((0, 1, 0), 1),
        ((1, 0, 0), 1),
    ]


def test_what_is_missing_warns_by_name(tmp_path):
    with pytest.warns(RendererWarning, match="gone.mtl"):
        assert read(tmp_path, "a.obj", "mtllib gone.mtl\n" + TEXTURED)[0].surface is None
    with pytest.warns(RendererWarning, match="Red paint #2"):
        read(tmp_path, "a.obj", TEXTURED)
    for name in ("gone.png", "https://host.invalid/a.png", "a.mtl"):
        with pytest.warns(RendererWarning, match=name):
            surface = with_material(tmp_path, f"Kd 1 0 0\nmap_Kd {name}").surface
        assert (surface.diffuse, surface.texture) == ((1, 0, 0), None)


def test_a_bad_material_gets_its_file_and_line(tmp_path):
    with pytest.raises(InputError, match=r"a\.mtl: line 2: '1 0' is not 3 numbers"):
        with_material(tmp_path, "Kd 1 0")
