"""The habits of scanners and data sets."""

import numpy as np
import pytest
import trimesh

import wgpu_renderer as wr
from drivers import allowed
from mesh_files import PIXELS, centre_of, corners, ply, png, read

pytestmark = pytest.mark.filterwarnings("error")

BALL = trimesh.creation.icosphere(2)
TRIANGLE = "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n"


def obj(*groups, normals=False, header=""):
    """The ball's vertices, with faces for each of the materials m0, m1 and so on."""
    lines = [header, *(f"{key} {x} {y} {z}" for key in ["v", "vn"][: 1 + normals] for x, y, z in BALL.vertices)]
    for number, faces in enumerate(groups):
        lines += [f"usemtl m{number}"] * bool(header)
        lines += ["f " + " ".join(f"{each}//{each}" if normals else str(each) for each in face) for face in faces + 1]
    return "\n".join(lines) + "\n"


def picture(folder, name, text):
    (folder / name).write_text(text)
    with wr.Renderer(48, 48) as renderer:
        return renderer.render(wr.load(folder / name)).color.astype(int)


def reversed_at_random(faces, share):
    return np.where(np.random.default_rng(0).random((len(faces), 1)) < share, faces[:, ::-1], faces)


@pytest.mark.parametrize("normals", [False, True])
@pytest.mark.parametrize("share", [0.02, 0.5, 0.9])
def test_mixed_winding_looks_as_sound_winding(gpu, tmp_path, normals, share):
    mixed = picture(tmp_path, "a.obj", obj(reversed_at_random(BALL.faces, share), normals=normals))
    assert np.abs(mixed - picture(tmp_path, "b.obj", obj(BALL.faces, normals=normals))).max() <= 1


@pytest.mark.parametrize(("count", "share"), [(320, 0.9), (160, 0.2)])
def test_closed_patches_turn_outwards_and_open_ones_go_with_most_faces(tmp_path, count, share):
    (part,) = read(tmp_path, "a.obj", obj(reversed_at_random(BALL.faces[:count], share)))
    assert (np.linalg.det(corners(part)) > 0).all()


def test_a_mobius_strip_is_left_as_it_is(tmp_path):
    faces = (np.arange(5)[:, None] + np.arange(3)) % 5
    assert np.allclose(corners(read(tmp_path, "a.obj", obj(faces))[0]), BALL.vertices[faces])


@pytest.mark.parametrize("normals", [False, True])
@pytest.mark.parametrize("outside_first", [False, True])
def test_doubled_faces_show_the_side_that_faces_the_eye(gpu, tmp_path, normals, outside_first):
    colors = ["1 0 0", "1 1 1"][:: 1 if outside_first else -1]
    (tmp_path / "a.mtl").write_text("".join(f"newmtl m{n}\nKd {color}\n" for n, color in enumerate(colors)))
    sides = [BALL.faces, BALL.faces[:, ::-1]][:: 1 if outside_first else -1]
    single = [BALL.faces] if outside_first else [BALL.faces[:0], BALL.faces]
    both, one = (obj(*groups, normals=normals, header="mtllib a.mtl") for groups in (sides, single))
    wrong = (np.abs(picture(tmp_path, "a.obj", both) - picture(tmp_path, "b.obj", one)) > 1).any(axis=-1)
    assert wrong.sum() <= allowed(0, 4)  # a coarse grid can turn a sliver on the outline round


def test_faces_without_a_copy_stay_two_sided(tmp_path):
    (tmp_path / "a.mtl").write_text("newmtl m0\nnewmtl m1\n")
    parts = read(tmp_path, "a.obj", obj(BALL.faces, BALL.faces[:20, ::-1], header="mtllib a.mtl"))
    assert [(len(each.mesh.faces), each.surface.two_sided) for each in parts] == [(300, True), (20, False), (20, False)]


def with_library(folder, statements, mtllib="a.mtl", name="a.mtl"):
    (folder / name).write_text(f"newmtl m\n{statements}\n")
    for picture_name in ("a.png", "b c.png"):
        (folder / picture_name).write_bytes(png())
    return read(folder, "a.obj", f"mtllib {mtllib}\n{TRIANGLE}")[0].surface


@pytest.mark.parametrize(
    "rest", ["-colorspace sRGB a.png", '-colorspace "Linear Rec.709" -s 1 1 a.png', "b\\ c.png", "-halo on b c.png"]
)
def test_spellings_of_a_map(tmp_path, rest):
    surface = with_library(tmp_path, f"map_Kd {rest}", "two\\ words.mtl", "two words.mtl")
    assert np.array_equal(surface.texture.pixels, PIXELS)


def test_illum_0_is_unlit(gpu, tmp_path):
    with_library(tmp_path, "illum 0\nKd 0.8 0.4 0.2")
    assert centre_of(wr.load(tmp_path / "a.obj")).tolist() == [204, 102, 51]


def test_other_maps(tmp_path):
    with pytest.warns(wr.RendererWarning, match="not supported: map_bump"):
        surface = with_library(tmp_path, "Ke 1 0 1\nmap_Ke a.png\nmap_Bump -bm 1 a.png")
    assert np.array_equal(surface.emission_texture.pixels, PIXELS * (1, 0, 1, 1))


def test_d_0_is_opaque_unless_something_else_can_be_seen(tmp_path):
    assert with_library(tmp_path, "d 0\nnewmtl other").opacity == 1
    with pytest.warns(wr.RendererWarning, match="'m' has 'd 0'"):
        parts = read(tmp_path, "a.obj", f"mtllib a.mtl\n{TRIANGLE}usemtl other\nf 1 2 3\n")
    assert [part.surface.opacity for part in parts] == [0, 1]


def cloud(properties, rows):
    header = "".join(f"property {each}\n" for each in ["float x", "float y", "float z", *properties])
    body = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    return f"ply\nformat ascii 1.0\nelement vertex {len(rows)}\n{header}end_header\n{body}"


def test_an_alpha_of_labels_is_not_opacity(tmp_path):
    def colors(*alphas):
        properties = [f"uchar {name}" for name in ("red", "green", "blue", "alpha")]
        return read(tmp_path, "a.ply", cloud(properties, [(a, 0, 0, 9, 9, 9, a) for a in alphas]))[0].mesh.colors

    for labels in ((1, 2, 3), (0, 40), (1, 1)):
        with pytest.warns(wr.RendererWarning, match="looks like labels"):
            assert (colors(*labels)[:, 3:] == 1).all()
    assert np.allclose(colors(51, 51)[:, 3], 0.2) and np.allclose(colors(0, 255)[:, 3], (0, 1))


def test_splat_colours(tmp_path):
    text = cloud([f"float f_dc_{index}" for index in range(3)], [(0, 0, 0, 1, 0, -9)])
    assert np.allclose(read(tmp_path, "a.ply", text)[0].mesh.colors[0, :3], (0.78209, 0.5, 0), atol=1e-5)


def test_points_are_lit_whichever_way_their_normals_face(gpu, tmp_path):
    rows = [np.hstack([BALL.vertices, sign * BALL.vertices]) for sign in (1, -1)]
    outward, inward = (picture(tmp_path, "a.ply", cloud(["float nx", "float ny", "float nz"], each)) for each in rows)
    assert np.array_equal(outward, inward) and outward[..., :3].max() > 180


def test_a_point_that_faces_the_eye_is_dark_under_a_light_from_behind(gpu):
    for z, level in (1, 255), (-1, 0):
        scene = wr.Scene(lights=[wr.Light((0, 0, z, 0))], ambient=0, point_size=8, camera=wr.Camera(eye=(0, 0, 3)))
        scene.add(wr.Mesh.from_points([(0, 0, 0)], normals=[(0, 0, 1)]), wr.Material(diffuse=1))
        assert wr.Renderer(16, 16).render(scene).color[8, 8, 0] == level


def test_only_the_last_line_of_a_binary_header_ends_in_cr_lf(tmp_path):
    odd = read(tmp_path, "a.ply", ply("<").replace(b"end_header\n", b"end_header\r\n"))
    assert np.array_equal(corners(odd[0]), corners(read(tmp_path, "b.ply", ply("<"))[0]))


@pytest.mark.parametrize("name", ["a.glb", "a.obj", "a.png"])
def test_a_git_lfs_pointer_is_named(tmp_path, name):
    (tmp_path / name).write_text("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n")
    with pytest.raises(wr.InputError, match=f"{name}: a Git LFS pointer"):
        (wr.Texture if name == "a.png" else wr.load)(tmp_path / name)


@pytest.mark.parametrize("back", ["5 4 3 2 1", "2 1 5 4 3"])
def test_doubled_polygons_are_cut_alike(tmp_path, back):
    (tmp_path / "a.mtl").write_text("newmtl m0\nnewmtl m1\n")
    points = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 1 1 0\nv 0 2 0\n"
    parts = read(tmp_path, "a.obj", f"mtllib a.mtl\n{points}usemtl m0\nf 1 2 3 4 5\nusemtl m1\nf {back}\n")
    assert [part.surface.two_sided for part in parts] == [False, False]
    assert np.array_equal(corners(parts[0]), corners(parts[1])[:, ::-1])


def test_faint_splats_are_said_to_be_drawn_opaque(tmp_path):
    names = [*(f"float f_dc_{index}" for index in range(3)), "float opacity"]
    read(tmp_path, "a.ply", cloud(names, [(0, 0, 0, 1, 0, 0, 3)]))
    with pytest.warns(wr.RendererWarning, match="opaque points.*1 of them"):
        read(tmp_path, "a.ply", cloud(names, [(0, 0, 0, 1, 0, 0, 3), (1, 0, 0, 1, 0, 0, -5)]))
