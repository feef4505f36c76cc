"""Every way of saving work must leave the picture as it was."""

import numpy as np
import pytest

import wgpu_renderer as wr
from against_mesa import drawn, on_ours
from wgpu_renderer.geometry import transforms
from wgpu_renderer.geometry.buffers import Geometry, Vertices
from wgpu_renderer.geometry.records import make_records
from wgpu_renderer.gpu import hidden_faces
from wgpu_renderer.gpu.commands import Clear, Draw
from wgpu_renderer.gpu.driver import device, overlap, quirks
from wgpu_renderer.gpu.passes import thinning
from wgpu_renderer.gpu.target import Target
from wgpu_renderer.opengl.recording import chunks
from wgpu_renderer.state.draw_state import DrawState
from wgpu_renderer.state.fragment import Blend, Depth
from wgpu_renderer.state.raster import Points, Polygons


def ring(steps=150):
    """A torus with a random colour at each vertex."""
    around, across = np.mgrid[0 : 2 * np.pi : steps * 1j, 0 : 2 * np.pi : steps * 1j].reshape(2, -1)
    reach = 0.7 + 0.3 * np.cos(across)
    points = np.stack([reach * np.cos(around), reach * np.sin(around), 0.3 * np.sin(across)], axis=1)
    corner = (np.arange(steps - 1)[:, None] * steps + np.arange(steps - 1)).reshape(-1, 1)
    faces = (corner + np.array([0, steps, steps + 1, 0, steps + 1, 1])).reshape(-1, 3)
    return Vertices.of(position=points, color=np.random.default_rng(0).uniform(0.2, 1, (len(points), 4))), faces


def picture(*draws, samples=1):
    target = Target(96, 80, samples)
    target.execute([Clear((0, 0, 0, 0), 1.0), *draws])
    return target.read_color()


@pytest.mark.parametrize(("seed", "samples"), [*((seed, 1) for seed in range(8)), (0, 4), (5, 4)])
def test_thinning_changes_nothing(gpu, monkeypatch, seed, samples):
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
    plain = picture(*draws, samples=samples)
    monkeypatch.setattr(thinning, "LEAST_TRIANGLES", 100)
    monkeypatch.setattr(quirks, "takes_llvmpipe_shortcuts", lambda: True)
    if seed == 7:  # as on backends without two-word storage textures
        monkeypatch.setattr(quirks, "has_two_word_storage_textures", lambda: False)
        monkeypatch.setattr(thinning, "_texels", thinning._texels.__wrapped__)
    thinned = picture(*draws, samples=samples)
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
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 900)
    monkeypatch.setattr(chunks, "FIRST_CHUNK_BYTES", 0)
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
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 1500)
    monkeypatch.setattr(chunks, "FIRST_CHUNK_BYTES", 1500)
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


CROWD = """
glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glEnable(GL_NORMALIZE); glEnable(GL_CULL_FACE)
glMatrixMode(GL_PROJECTION); gluPerspective(30, 1, 1, 40); glMatrixMode(GL_MODELVIEW); glTranslatef(0, 0, -14)
{}
for n in range(16):
    glPushMatrix(); glTranslatef(n % 4 * 1.6 - 2.4, n // 4 * 1.6 - 2.4, 0); glRotatef(40 + n, 1, 2, 0)
    glutSolidTorus(.25, .5, 12, 12); glPopMatrix()
"""


@pytest.mark.parametrize(
    ("setting", "leaves_out"),
    [
        ("", True),
        ("glCullFace(GL_FRONT)", True),
        ("glFrontFace(GL_CW)", True),
        ("glScalef(-1, 1.2, 1)", True),
        ("glPolygonMode(GL_FRONT, GL_LINE)", True),
        (
            "glMatrixMode(GL_PROJECTION); glLoadIdentity(); glOrtho(4, -4, -4, 4, 0, 20); glMatrixMode(GL_MODELVIEW)",
            True,
        ),
        ("glTranslatef(.8, .8, 12.6)", False),
        ("glDisable(GL_CULL_FACE)", False),
    ],
)
def test_instances_lose_only_faces_that_all_would_cull(gpu, monkeypatch, given, setting, leaves_out):
    quick = on_ours(CROWD.format(setting))[0]
    assert [len(each.geometry) < 2 * 12 * 12 for each in given if isinstance(each, Draw)] == [leaves_out]
    monkeypatch.setattr(hidden_faces, "_LEAST_INSTANCES", 1 << 60)
    assert (quick != on_ours(CROWD.format(setting))[0]).any(axis=2).sum() <= 2 and drawn(quick).sum() > 500


@pytest.mark.parametrize("size", [0.4, 1, 1.49, 1.5, 2, 2.49, 2.5, 3])
def test_a_point_is_a_square_of_whole_pixels(gpu, size):
    """Section 3.3. The small ones are one triangle each. Some lie at the viewport's edge, and reach past it."""
    places = np.mgrid[0:81:8, 0:65:8].reshape(2, -1).T + np.random.default_rng(0).integers(1, 16, (99, 2)) / 16
    places = np.minimum(places, (79.9375, 63.9375))
    lens = transforms.column_major(transforms.orthographic(0, 80, 0, 64, -1, 1))
    state = DrawState((8, 8, 80, 64), lens, points=Points(size=size))
    found = picture(
        Draw(state, Geometry(Vertices.of(position=places), np.arange(99)[:, None]), make_records(np.eye(4)))
    )
    side, expected = max(int(size + 0.5), 1), np.zeros((80, 96), bool)
    for x, y in np.floor(places + 8.5 - side / 2).astype(int):
        expected[y : y + side, x : x + side] = True
    assert ((found[..., 0] == 255) == expected).all()


@pytest.mark.parametrize("instances", [1, 40])
def test_a_draw_in_portions_keeps_its_order(gpu, monkeypatch, instances):
    state = DrawState((0, 0, 96, 80), blend=Blend())
    views = [transforms.rotation(40 + 9 * n, (1, 0, 0)).T for n in range(instances)]
    draws = [Draw(state, Geometry(*ring(12)), make_records(views), 3, 230)] * 12
    whole = picture(*draws)
    monkeypatch.setattr(overlap, "CHUNK", 7)  # which also uses up the timestamps of a pass
    assert (picture(*draws) == whole).all() and drawn(whole).sum() > 500


def test_a_clear_is_left_out_only_if_it_would_change_nothing(mesa):
    mesa.values("""
        def look():
            note(*(glReadPixels(x, 9, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT) for x in (9, 99)))
            note(*(glReadPixels(x, 9, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE) for x in (9, 99)))
        def scissored(bits): glEnable(GL_SCISSOR_TEST); glClear(bits); glDisable(GL_SCISSOR_TEST)
        glScissor(0, 0, 50, 50); glStencilOp(GL_INCR, GL_INCR, GL_INCR)
        DEPTH, STENCIL = GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT
        for change in (
            "glEnable(GL_DEPTH_TEST); glRectf(-1, -1, 0, 0); glDisable(GL_DEPTH_TEST)",
            "glEnable(GL_STENCIL_TEST); glRectf(-1, -1, 0, 0); glDisable(GL_STENCIL_TEST)",
            "glClearDepth(.25); glClearStencil(5); scissored(DEPTH | STENCIL); glClearDepth(1); glClearStencil(0)",
            "glClearStencil(6); glStencilMask(2); glClear(STENCIL); glStencilMask(255); glClearStencil(0)",
            "glWindowPos2i(9, 9); glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, bytes([9]))",
            "glClearDepth(.5); glClearStencil(3)",
        ):
            for first, second in (DEPTH, STENCIL), (STENCIL, DEPTH):
                exec(change); glClear(first); look(); glClear(second); look()
    """)


@pytest.mark.parametrize("count", [3, 30])
def test_geometries_that_are_drawn_once_do_not_share_a_buffer(gpu, count):
    """There are fewer scratch buffers than the larger count. The second round finds them full."""
    target, state = Target(count, 1), DrawState((0, 0, count, 1), shading="flat")
    for shift in (0, 100):
        draws = []
        for n in range(count):
            corners = np.array([[n, -9], [n + 1, -9], [n + 0.5, 9]]) * (2 / count, 1) - (1, 0)
            vertices = Vertices.of(position=corners, color=np.full((3, 4), (n + shift) / 255))
            shading = ("flat", "gouraud")[(n + shift // 100) % 2]
            geometry = Geometry(vertices, [[0, 1, 2]], is_transient=True)
            draws.append(Draw(state._replace(shading=shading), geometry, make_records(np.eye(4))))
        target.execute(draws)
        assert target.read_color()[0, :, 0].tolist() == [n + shift for n in range(count)]


def test_an_error_in_a_pass_is_raised_and_the_target_lives_on(gpu):
    import wgpu

    target = Target(4, 4)
    with pytest.raises(wgpu.GPUValidationError), target.working() as surface:
        with surface.render_pass([(surface.color(surface.planes[0], "back").view, None)]) as render_pass:
            render_pass.draw(3)  # with no pipeline
        surface.submit()
    target.execute([Clear((1, 0, 0, 1))])
    assert (target.read_color() == (255, 0, 0, 255)).all()
