"""Every way of saving work must leave the picture as it was."""

import numpy as np
import pytest

import wgpu_renderer as wr
from against_mesa import drawn, on_ours
from wgpu_renderer.geometry import transforms
from wgpu_renderer.geometry.buffers import Geometry, Vertices
from wgpu_renderer.geometry.records import make_records
from wgpu_renderer.gpu import device, execution, thinning
from wgpu_renderer.gpu.commands import Clear, Draw
from wgpu_renderer.gpu.target import Target
from wgpu_renderer.opengl import hidden_faces, recorder
from wgpu_renderer.state.draw_state import DrawState
from wgpu_renderer.state.fragment import Blend, Depth
from wgpu_renderer.state.raster import Polygons


def ring(steps=150):
    """A torus with a random colour at each vertex."""
    around, across = np.mgrid[0 : 2 * np.pi : steps * 1j, 0 : 2 * np.pi : steps * 1j].reshape(2, -1)
    reach = 0.7 + 0.3 * np.cos(across)
    points = np.stack([reach * np.cos(around), reach * np.sin(around), 0.3 * np.sin(across)], axis=1)
    corner = (np.arange(steps - 1)[:, None] * steps + np.arange(steps - 1)).reshape(-1, 1)
    faces = (corner + np.array([0, steps, steps + 1, 0, steps + 1, 1])).reshape(-1, 3)
    return Vertices.of(position=points, color=np.random.default_rng(0).uniform(0.2, 1, (len(points), 4))), faces


def picture(*draws):
    target = Target(96, 80)
    target.execute([Clear((0, 0, 0, 0), 1.0), *draws])
    return target.read_color()


@pytest.mark.parametrize("seed", range(8))
def test_thinning_changes_nothing(gpu, monkeypatch, seed):
    """Blending shows the order. The views are mirrored, cut by the near plane, and partly off screen."""
    random = np.random.default_rng(seed)
    lens = transforms.perspective(60, 1.2, 0.3, 9) if seed % 2 else transforms.orthographic(-1, 1, -1, 1, 0.3, 9)
    polygons = Polygons(("back", "front", "none", "back")[seed // 2], front_is_ccw=seed != 6)
    state = DrawState((-7, 5, 100, 70), transforms.column_major(lens), polygons=polygons, blend=Blend())
    views = [
        transforms.translation((0.2, 0, -distance))
        @ transforms.rotation(random.uniform(0, 360), random.normal(size=3))
        @ transforms.scaling((random.choice([-1, 1]), 1, 1))
        for distance in (2.5, 0.9)
    ]
    geometry = Geometry(*ring())
    draws = [Draw(state, geometry, make_records(view.T), 11, len(geometry) - 30) for view in views]
    plain = picture(*draws)
    monkeypatch.setattr(execution, "LEAST_TRIANGLES", 100)
    monkeypatch.setattr(thinning, "_pays_here", lambda: True)
    thinned = picture(*draws)
    assert ("thinning", 1) in thinning.derived(geometry) and drawn(plain).sum() > 500
    # A sliver that faces away can be turned round by the rasteriser's rounding.
    assert (plain != thinned).any(axis=2).sum() <= 2


@pytest.mark.parametrize(("shading", "mode"), [("gouraud", "fill"), ("flat", "fill"), ("gouraud", "line")])
def test_a_mesh_too_large_for_one_binding_is_drawn_in_pieces(gpu, monkeypatch, shading, mode):
    state = DrawState((0, 0, 96, 80), shading=shading, polygons=Polygons(front_mode=mode), depth=Depth())
    records = make_records(transforms.rotation(40, (1, 0, 0)).T)
    whole = picture(Draw(state, Geometry(*ring(40)), records, 100, 2500))
    monkeypatch.setattr(device, "STORAGE_BINDING_BYTES", 30_000)
    geometry = Geometry(*ring(40))
    assert (picture(Draw(state, geometry, records, 100, 2500)) == whole).all() and drawn(whole).sum() > 500
    assert len(thinning.derived(geometry)["pieces"]) > 5


@pytest.fixture
def given(monkeypatch):
    """The commands that reach any target."""
    seen, execute = [], Target.execute

    def watched(target, commands, *rest):
        seen.extend(commands)
        execute(target, commands, *rest)

    monkeypatch.setattr(Target, "execute", watched)
    return seen


SOLIDS = """
glEnable(GL_DEPTH_TEST); glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glEnable(GL_NORMALIZE)
glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1); glMaterialfv(GL_BACK, GL_EMISSION, (1, 0, 0, 1))
glMatrixMode(GL_PROJECTION); gluPerspective(60, 1, 1, 20); glMatrixMode(GL_MODELVIEW); glTranslatef(0, 0, -6)
{}
for n in range(12):
    glPushMatrix(); glRotatef(30 * n, .2, .3, 1); glTranslatef(2, 0, 0); glutSolidSphere(.7, 16, 12); glPopMatrix()
"""


@pytest.mark.parametrize(
    ("setting", "culls"),
    [
        ("", True),
        ("glFrontFace(GL_CW)", True),
        ("glScalef(1, -1, 1)", True),
        ("glTranslatef(0, 0, 4.2)", False),
        ("glDepthRange(1, 0)", False),
        ("glEnable(GL_CLIP_PLANE0); glClipPlane(GL_CLIP_PLANE0, (0, 0, -1, 0))", False),
        ("glEnable(GL_BLEND); glBlendFunc(GL_ONE, GL_ONE)", False),
    ],
)
def test_solids_lose_only_faces_that_are_hidden(gpu, monkeypatch, given, setting, culls):
    quick = on_ours(SOLIDS.format(setting))[0]
    assert [each.state.polygons.cull != "none" for each in given if isinstance(each, Draw)] == [culls]
    monkeypatch.setattr(hidden_faces, "_LEAST_TRIANGLES", 1 << 60)
    assert (quick != on_ours(SOLIDS.format(setting))[0]).any(axis=2).sum() <= 3 < drawn(quick).sum()


MANY = """
glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glEnable(GL_COLOR_MATERIAL)
for n in range(300):
    glPushMatrix(); glRotatef(n * 7, 0, 0, 1); glTranslatef(n / 350, 0, 0); glColor3f(n % 3 / 2, n % 5 / 4, 1)
    glMaterialfv(GL_FRONT, GL_EMISSION, (n % 2 / 4, 0, 0, 1)); {}; glPopMatrix()
"""


@pytest.mark.parametrize("shape", ["glRectf(0, 0, .1, .1)", "glutSolidSphere(.05, 9, 9)", "glutSolidCube(n / 3000)"])
def test_batches_survive_matrix_colour_and_material_changes(gpu, monkeypatch, given, shape):
    batched = on_ours(MANY.format(shape))[0]
    assert sum(isinstance(each, Draw) for each in given) <= 2
    monkeypatch.setattr(recorder, "FLUSH_BYTES", 900)
    monkeypatch.setattr(recorder, "FIRST_FLUSH_BYTES", 0)
    assert np.abs(on_ours(MANY.format(shape))[0].astype(int) - batched).max() <= 1 < drawn(batched).sum()


def test_unchanged_arrays_are_uploaded_once(gpu, monkeypatch):
    from wgpu_renderer import gl
    from wgpu_renderer.gpu import meshes

    uploads = []
    monkeypatch.setattr(meshes, "upload", lambda data, usage: uploads.append(usage) or device.upload(data, usage))
    points = np.random.default_rng(0).uniform(-1, 1, (300, 3)).tolist()
    with wr.offscreen(16, 16) as context:
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        for _ in range(5):
            gl.glVertexPointerf(points)
            gl.glDrawArrays(gl.GL_TRIANGLES, 0, 300)
            context.capture()
    assert sum("VERTEX" in usage for usage in uploads) <= 2


def test_a_flood_fill_reads_what_it_has_just_drawn(mesa):
    mesa.same("""
        glOrtho(0, SIZE, 0, SIZE, -1, 1); glRectf(58, 58, 70, 70); glColor3f(0, 0, 0); glRectf(60, 60, 68, 66)
        glColor3f(0, 1, 0); waiting = [(63, 63)]
        while waiting:
            x, y = waiting.pop()
            if glReadPixels(x, y, 1, 1, GL_RGB, GL_UNSIGNED_BYTE) == bytes(3):
                glBegin(GL_POINTS); glVertex2i(x, y); glEnd(); note(x, y)
                waiting += [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
    """)


@pytest.mark.parametrize("mode", ["GL_LINES", "GL_TRIANGLES", "GL_QUADS", "GL_TRIANGLE_STRIP"])
def test_a_long_block_is_cut_between_primitives(gpu, monkeypatch, given, mode):
    source = f"""
        glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glShadeModel(GL_FLAT); glBegin({mode})
        for n, (x, y) in enumerate(np.random.default_rng(0).uniform(0, .3, (601, 2))):
            if n % 50 == 0: glMaterialfv(GL_FRONT, GL_DIFFUSE, (n / 600, .5, 1, 1))
            glNormal3f(0, x, 1 - y); glVertex3f(x + n % 60 // 12 * .4 - 1, y + n // 60 * .18 - 1, 0)
        glEnd()
    """
    whole = on_ours(source)[0]
    monkeypatch.setattr(recorder, "FLUSH_BYTES", 1500)
    monkeypatch.setattr(recorder, "FIRST_FLUSH_BYTES", 1500)
    assert (on_ours(source)[0] == whole).all() and drawn(whole).sum() > 500
    assert (sum(isinstance(each, Draw) for each in given) > 5) == ("STRIP" not in mode)


@pytest.mark.parametrize("lens", ["glOrtho(-2, 2, -2, 2, 0, 9)", "gluPerspective(60, 1, 1, 9)"])
def test_blended_colours_keep_the_perspective_of_a_modelview_matrix(mesa, lens):
    mesa.same(f"""
        {lens}; glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA); glBegin(GL_TRIANGLES)
        glColor4f(1, 0, 0, .9); glVertex3f(-3, -1, -1.5); glColor4f(0, 1, 0, .5); glVertex3f(1, -1, -2)
        glColor4f(0, 0, 1, 1); glVertex3f(0, 3, -8); glEnd()
    """)


def test_equal_meshes_are_instances_of_one(gpu, given):
    scene, (corners, faces) = wr.Scene(), ring(8)
    for n in range(6):
        scene.add(wr.Mesh(corners.get("position") * (1, 1, 1 + n // 5), faces), position=(2 * n, 0, 0))
    wr.Renderer(32, 32).render(scene)
    assert [len(each.records) for each in given if isinstance(each, Draw)] == [5, 1]
