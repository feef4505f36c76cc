"""OFF, XYZ, 3MF and COLLADA."""

import sys

import numpy as np
import pytest
import trimesh

import wgpu_renderer as wr
from mesh_files import DAE, MODEL, PIXELS, SQUARE, SQUARE_TRIANGLES, corners, png, read, threemf
from needs import need_module

pytestmark = pytest.mark.filterwarnings("error::wgpu_renderer.RendererWarning")

VERTICES = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n"


@pytest.mark.parametrize(
    "header", ["OFF\n4 1 0\n", "OFF4 1 0\n", "# a square\nOFF\n\n4 1\n", "4 1 4\n", "OFF 4 1 0\r\n"]
)
def test_off_headers(tmp_path, header):
    assert np.array_equal(corners(read(tmp_path, "a.off", f"{header}{VERTICES}4 0 1 2 3")[0]), SQUARE_TRIANGLES)


def test_off_as_trimesh_writes_it(tmp_path):
    ball = trimesh.creation.icosphere(1)
    assert np.allclose(corners(read(tmp_path, "a.off", ball.export(file_type="off"))[0]), ball.triangles, atol=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        "COFF\n4 1 0\n" + VERTICES.replace("\n", " 255 51 0 255\n") + "4 0 1 2 3",
        "CNOFF\n4 1 0\n" + VERTICES.replace("\n", " 0 0 1 1.0 0.2 0.0\n") + "4 0 1 2 3",
        f"OFF\n4 1 0\n{VERTICES}4 0 1 2 3 255 51 0",
        f"OFF\n4 2 0\n{VERTICES}3 0 1 2 1 0.2 0 1\n3 0 2 3 1 0.2 0",
    ],
)
def test_off_colours(tmp_path, text):
    colors = read(tmp_path, "a.off", text)[0].mesh.colors
    assert np.allclose(colors[:, :3], (1, 0.2, 0)) and (colors[:, 3:] == 1).all()


@pytest.mark.parametrize(
    "text",
    [
        "1.5 2 3\n4 5 6",
        "1.5,2,3\r\n4,5,6\r\n",
        "1.5, 2, 3\n4, 5, 6\n",
        "1,5;2;3\n4;5;6\n",
        "1,5\t2\t3\n4\t5\t6\n",
        "2\n1.5 2 3 0.7\n\n4 5 6 0.1\n",
        '"id","X","Y","Z"\n"7","1.5","2","3"\n"8","4","5","6"\n',
        "# columns: x y z i\n1.5 2 3 9\n4 5 6 9\n",
        "# 2 points of x y z\n1.5 2 3 9\n4 5 6 9\n",
        "Scan 7\n//Z Y X\n3 2 1.5\n6 5 4 # last\n",
    ],
)
def test_xyz_spellings(tmp_path, text):
    assert corners(read(tmp_path, "a.xyz", text)[0]).ravel().tolist() == [1.5, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    ("rest", "has_color", "has_normal"),
    [
        ("255 51 0", True, False),
        ("1 0.2 0 0 -0.6 0.8", True, True),
        ("0 -0.6 0.8", False, True),
        ("0 -0.6 0.8 255 51 0", True, True),
        ("255 51 0 255", True, False),
        ("-1200 255 51 0", True, False),
        ("90 255 51 0", True, False),
    ],
)
def test_xyz_columns(tmp_path, rest, has_color, has_normal):
    mesh = read(tmp_path, "a.xyz", VERTICES.replace("\n", f" {rest}\n"))[0].mesh
    assert np.allclose(mesh.colors[:, :3], (1, 0.2, 0)) if has_color else mesh.colors is None
    assert np.allclose(mesh.normals, (0, -0.6, 0.8)) if has_normal else mesh.normals is None


def test_3mf_components_colours_and_up(tmp_path):
    first, second = read(tmp_path, "a.3mf", threemf())
    assert first.mesh is second.mesh
    assert np.allclose(corners(first), 2 * SQUARE_TRIANGLES)
    assert np.allclose(corners(second), 2 * (SQUARE_TRIANGLES + (0, 0, 5)))
    assert np.allclose(first.mesh.colors[first.mesh.faces][..., :3], [[(1, 0, 0)], [(0, 0.2, 1)]])
    assert tuple(wr.load(tmp_path / "a.3mf").camera.up) == (0, 0, 1)


def test_3mf_components_that_multiply_are_refused(tmp_path):
    pairs = (f'<object id="{n + 1}"><components>{f"<component objectid={str(n)!r}/>" * 2}' for n in range(3, 60))
    model = MODEL.replace("</resources>", "".join(f"{pair}</components></object>" for pair in pairs) + "</resources>")
    with pytest.raises(wr.LimitError, match="more than 1,000,000 objects"):
        read(tmp_path, "a.3mf", threemf(model.replace('<item objectid="3"', '<item objectid="60"')))


@pytest.mark.parametrize("text", [DAE, DAE.replace("0.5", "0,5")])
def test_collada(tmp_path, text):
    need_module("collada")
    (part,) = read(tmp_path, "a.dae", text)
    assert np.allclose(corners(part), SQUARE_TRIANGLES + (0, 0, 0.5))
    assert (part.surface.diffuse, part.surface.opacity) == ((1, 0.5, 0), 1)
    assert tuple(wr.load(tmp_path / "a.dae").camera.up) == (0, 0, 1)


def test_a_collada_texture(tmp_path):
    need_module("collada")
    (tmp_path / "b c.png").write_bytes(png())
    textured = DAE.replace("<color>1 0.5 0 1</color>", '<texture texture="sampler" texcoord="uv"/>')
    (part,) = read(tmp_path, "a.dae", textured)
    assert np.array_equal(part.surface.texture.pixels, PIXELS)
    assert np.array_equal(part.mesh.texcoords[part.mesh.faces], SQUARE_TRIANGLES[..., :2])


def test_a_damaged_collada_material_costs_only_itself(tmp_path):
    need_module("collada")
    with pytest.warns(wr.RendererWarning, match="cannot be read"):
        (part,) = read(tmp_path, "a.dae", DAE.replace("1 0.5 0 1", "orange"))
    assert part.surface is None and len(part.mesh.positions) == len(SQUARE)


def test_collada_names_its_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "collada", None)
    with pytest.raises(wr.InputError, match=r"wgpu-renderer\[dae\]"):
        read(tmp_path, "a.dae", DAE)


DAMAGED = [
    ("off", f"OFF\n4 2 0\n{VERTICES}3 0 1 2\n", "cut short"),
    ("off", f"OFF\n4 1 0\n{VERTICES}3 0 1", "line 7: a face has fewer"),
    ("off", f"OFF\n4 1 0\n{VERTICES}3 0 1 4", "line 7: there is no vertex 4"),
    ("off", f"OFF\n3 1 0\n{VERTICES}3 0 1 2", "line 7: inconsistent"),
    ("off", "OFF BINARY\n\0\0", "binary OFF"),
    ("xyz", "1 2 3\n4 5", "line 2: a point needs 3"),
    ("xyz", "1 2 3 4\n4 5 6", "line 2: cut short"),
    ("xyz", "1 2 3\n4 five 6", "line 2: 'five'"),
    ("xyz", "N/A 2 3\n4 5 6", "line 1: 'N/A'"),
    ("xyz", "x,y,z,r,g,b\n1,2,3,5,6", "names 6 columns"),
    ("xyz", "x,y,z,r,g,b\n1,2,3,,5,6", "line 2: a point's colour lacks a number"),
    ("xyz", "3\n1 2 3\n", "says 3 points"),
    ("xyz", "1\nhelium\nHe 0 0 0\n", "molecule"),
    ("3mf", threemf()[:-30], "not a whole ZIP"),
    ("3mf", threemf(MODEL[:-30]), "XML is damaged or cut short"),
    ("3mf", threemf(MODEL.replace('v3="3"', 'v3="4"')), "object 2: there is no vertex 4"),
    ("3mf", threemf(MODEL.replace('objectid="2"', 'objectid="3"')), "contains itself"),
    ("3mf", threemf(MODEL.replace('objectid="2"', 'objectid="9"')), "no resource '9'"),
    ("dae", DAE[:-30], "XML is damaged or cut short"),
    ("dae", DAE.replace("<p>0 1 2 3", "<p>0 1 2 9"), "damaged"),
    ("dae", '<!DOCTYPE a [<!ENTITY b "c">]>' + DAE, "declares entities"),
]


@pytest.mark.parametrize(("suffix", "content", "cause"), DAMAGED, ids=[f"{each[0]} {each[2]}" for each in DAMAGED])
def test_a_damaged_file_gets_its_cause(tmp_path, suffix, content, cause):
    if suffix == "dae":
        need_module("collada")
    with pytest.raises(wr.InputError, match=f"a.{suffix}: .*{cause}"):
        read(tmp_path, f"a.{suffix}", content)


def test_a_spreadsheets_error_cell_is_no_comment(tmp_path):
    with pytest.warns(wr.RendererWarning, match="left out 1 of 2"):
        read(tmp_path, "a.xyz", "#DIV/0!,2,3\n4,5,6\n")


@pytest.mark.parametrize("mark", [",", ";", ", ", "\t"])
def test_an_empty_xyz_cell_keeps_its_column(tmp_path, mark):
    def cloud(text):
        return read(tmp_path, "a.xyz", text.replace(",", mark))[0].mesh

    with pytest.raises(wr.InputError, match="the column for y has no numbers"):
        cloud("1,,3,4\n2,,4,5\n")
    for header in "", "x,y,z,i,r,g,b\n":
        mesh = cloud(header + "1,2,3,,255,51,0,\n4,5,6,,255,51,0,\n,,,,,,,\n")
        assert mesh.positions.tolist() == [[1, 2, 3], [4, 5, 6]] and np.allclose(mesh.colors, (1, 0.2, 0))
    with pytest.warns(wr.RendererWarning, match="left out 1 of 3"):
        assert cloud("1,2,3,9\n,5,6,9\n0,0,0,9\n").positions.tolist() == [[1, 2, 3], [0, 0, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "5\t\t2\t\t3\n4\t\t5\t\t6\n7\t\t8\t\t9\n",
        "\t5\t2\t3\n\t4\t5\t6\n\t7\t8\t9\n",
        "5.00000000\t2\t\t3\n4\t\t5\t\t6\n7\t\t8\t\t9\n",
        ",x,y,z\n0,5,2,3\n4,4,5,6\n9,7,8,9\n",
        '"x" "y" "z"\n"1" 5 2 3\n"2" 4 5 6\n"3" 7 8 9\n',
    ],
    ids=["doubled tabs", "indented", "padded", "pandas", "R"],
)
def test_padding_and_row_numbers_are_no_xyz_columns(tmp_path, text):
    assert read(tmp_path, "a.xyz", text)[0].mesh.positions.tolist() == [[5, 2, 3], [4, 5, 6], [7, 8, 9]]


def test_collada_as_trimesh_writes_it_is_not_black(tmp_path):
    need_module("collada")
    box = trimesh.creation.box()
    (part,) = read(tmp_path, "a.dae", box.export(file_type="dae"))
    assert part.surface is None and np.allclose(corners(part), box.triangles)
