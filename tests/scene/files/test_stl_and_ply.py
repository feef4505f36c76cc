import numpy as np
import pytest

from mesh_files import PIXELS, SQUARE, SQUARE_TRIANGLES, binary_stl, corners, ply, png, read, text_stl
from wgpu_renderer.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")

ORDERS = ["", "<", ">"]


@pytest.mark.parametrize(
    "content",
    [
        binary_stl(),
        binary_stl(header=b"solid part"),
        binary_stl(header=b"solid part") + b"\r\n",
        binary_stl()[:80] + bytes(4) + binary_stl()[84:],
        text_stl(),
        text_stl(name="vertex facet endsolid"),
        text_stl().upper().replace("\n", "\r").replace(" ", "\t"),
        text_stl().replace(".", ",").encode("utf-16"),
        text_stl(SQUARE_TRIANGLES[:1]) + text_stl([]) + text_stl(SQUARE_TRIANGLES[1:]),
    ],
    ids=range(9),
)
def test_every_way_to_write_an_stl(tmp_path, content):
    (part,) = read(tmp_path, "a.STL", content)
    assert np.array_equal(corners(part), SQUARE_TRIANGLES)
    assert len(part.mesh.positions) == 4 and part.mesh.colors is None


@pytest.mark.parametrize(
    ("header", "attribute", "color"),
    [(b"", 0x8000 | 31, (0, 0, 1)), (b"COLOR=\0\xff\0\xff", 31, (1, 0, 0)), (b"COLOR=\0\xff\0\xff", 0x8000, (0, 1, 0))],
)
def test_stl_colours(tmp_path, header, attribute, color):
    assert np.allclose(read(tmp_path, "a.stl", binary_stl(header=header, attribute=attribute))[0].mesh.colors, color)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("faces", [[(0, 1, 2, 3)], [(0, 1, 2), (0, 2, 3)], [(0, 1, 2), (0, 1), (0, 2, 3)]])
def test_ply_faces_and_colours(tmp_path, order, faces):
    (part,) = read(tmp_path, "a.ply", ply(order, faces))
    assert np.array_equal(corners(part), SQUARE_TRIANGLES)
    assert np.allclose(part.mesh.colors[part.mesh.faces[1]] * 255, [(0, 0, 255), (20, 0, 255), (30, 0, 255)])


@pytest.mark.parametrize("order", ORDERS)
def test_ply_polygons_of_mixed_sizes(tmp_path, order):
    (part,) = read(tmp_path, "a.ply", ply(order, [(0, 1, 2), (0, 1, 2, 3), (0, 2, 3)]))
    assert np.array_equal(corners(part), SQUARE_TRIANGLES[[0, 0, 1, 1]])


@pytest.mark.parametrize("order", ORDERS)
def test_ply_points_far_from_the_origin(tmp_path, order):
    positions = SQUARE.astype(float) / 128 + 5e6
    (part,) = read(tmp_path, "a.ply", ply(order, [], positions))
    assert np.array_equal(corners(part)[:, 0], positions)


def text_ply(elements, body):
    vertices = "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
    return f"ply\nformat ascii 1.0\n{vertices}{elements}\nend_header\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n{body}\n"


def test_ply_face_colours_and_texture(tmp_path):
    (tmp_path / "my map.png").write_bytes(png())
    elements = "comment TextureFile My Map.png\nelement face 1\nproperty list uchar int vertex_index\n"
    elements += "property list uchar float texcoord\nproperty float red\nproperty float green\nproperty float blue"
    (part,) = read(tmp_path, "a.ply", text_ply(elements, "4 0 1 2 3 8 0 0 2 0 2 2 0 2 1 0.5 0"))
    assert np.array_equal(part.mesh.texcoords, part.mesh.positions[:, :2] * 2)
    assert np.allclose(part.mesh.colors, (1, 0.5, 0))
    assert np.array_equal(part.surface.texture.pixels, PIXELS)


def test_ply_strips_and_edges(tmp_path):
    elements = "element tristrips 1\nproperty list int int vertex_indices\n"
    elements += "element edge 1\nproperty int vertex1\nproperty int vertex2"
    strips, edges = read(tmp_path, "a.ply", text_ply(elements, "8 0 1 3 2 -1 0 1 2\n1 3"))
    assert len(strips.mesh.faces) == 3 and np.allclose(strips.mesh.normals, (0, 0, 1))
    assert np.array_equal(corners(edges), [SQUARE[[1, 3]]])


WHOLE = {"a.stl": binary_stl(header=b"solid"), "b.stl": text_stl(name="").strip().encode(), "a.ply": ply("").strip()}


@pytest.mark.parametrize("name", [*WHOLE, "b.ply"])
def test_a_file_cut_anywhere_is_refused(tmp_path, name):
    whole = WHOLE.get(name) or ply(">", [(0, 1, 2), (0, 1, 2, 3)])
    for length in range(len(whole)):
        with pytest.raises(InputError, match=name):
            read(tmp_path, name, whole[:length])


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.stl", binary_stl()[:80] + b"\xff" * 4 + binary_stl()[84:], "says 4,294,967,295 triangles.* data for 2"),
        ("a.stl", binary_stl() + binary_stl()[84:], "says 2 triangles.* data for 4"),
        ("a.stl", binary_stl([]), "nothing to draw"),
        ("a.stl", text_stl().replace("1.0 1.0", "1.0 one"), "line 6: 'one' is not a number"),
        ("a.stl", text_stl().replace("  vertex 0.0 1.0 0.0\n", ""), "need 6 vertices; there are 5"),
        ("a.ply", ply("", [(0, 1, 4)]), "no vertex 4"),
        ("a.ply", ply("<", [(0, 1, -1)]), "no vertex -1"),
        ("a.ply", ply("").replace(b"vertex 4", b"vertex 3"), "line 17: 6 numbers do not make a 'face'"),
        ("a.ply", ply("") + b"3 0 1 2\n", "line 19: inconsistent"),
        ("a.ply", ply("<") + b"more", "4 bytes are left"),
        ("a.ply", ply("<").replace(b"vertex 4", b"vertex 99999999999"), "cut short"),
        ("a.ply", ply("").replace(b"double y", b"real y"), "line 6: cannot understand"),
        ("a.fbx", b"data", r"not a kind of mesh file .*\.obj"),
    ],
    ids=range(13),
)
def test_inconsistent_files(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        read(tmp_path, name, content)
