"""The viewer on an offscreen canvas, against the offscreen renderer."""

import numpy as np
import pytest
from PIL import Image

import wgpu_renderer as wr
from viewing import SCENE, capture
from wgpu_renderer.scene.depth import depth_picture
from wgpu_renderer.state.look import SIDES

CULLED_CUBE = '[[objects]]\nshape = "cube"\nmaterial = { cull = "back" }\n'


@pytest.mark.parametrize("pixel_ratio", [1, 1.5])
def test_the_status_bar_and_the_list_of_keys_are_in_proportion(drive, pixel_ratio):
    driver = drive(size=(640, 360), pixel_ratio=pixel_ratio)
    plain = driver.picture()
    assert np.array_equal(plain, driver.capture())
    rows, columns = np.nonzero((driver.type("h") != plain).any(axis=2))
    assert rows.min() == columns.min() == 8 * pixel_ratio and 200 < rows.max() / pixel_ratio < 352
    bar = round(25 * pixel_ratio)
    size = plain.shape[1], len(plain) - bar
    assert np.array_equal(driver.type("hi")[bar:], capture(driver.session.scene, size))


@pytest.mark.parametrize("transparency", ["exact", "weighted"])
def test_it_starts_with_the_description_and_one_status_line_above_the_whole_picture(drive, scene_file, transparency):
    glass = SCENE.replace("specular = 0.5", "opacity = 0.5") + 'label = "ring"\n'
    scene_file.write_text(f'# A ring.\ntransparency = "{transparency}"\n{glass}')
    driver = drive()
    window = driver.type("i")
    assert np.array_equal(window[42:], capture(wr.load(scene_file), (320, 198)))
    assert window[:21, :, 0].max() > 200 and window[21:42, :, 0].max() > 200 and not driver.viewer.shows_keys
    assert np.array_equal(driver.type("b")[42:], capture(wr.load(scene_file).replace(labels=False), (320, 198)))


def test_the_status_says_mixed_where_materials_differ(drive, scene_file):
    scene_file.write_text(SCENE.replace("specular = 0.5", 'shading = "flat", cull = "back"') + CULLED_CUBE)
    driver = drive()

    def status():
        return {name: value for name, value, _ in driver.viewer.keys.status()}

    assert (status()["shading"], status()["culling"], status()["lighting"]) == ("mixed", "back", "blinn")
    driver.type("s")
    assert status()["shading"] == "flat"


def test_standard_views_frame_a_scene_that_has_no_camera(drive, scene_file):
    scene_file.write_text(SCENE.replace("eye = [0, 1, 5]", ""))
    driver = drive()
    for side in SIDES:
        assert np.array_equal(driver.type("z"), driver.capture(camera=wr.Camera(side=side))), side


def test_standard_views_and_the_other_projection_keep_a_scene_s_own_distance(drive):
    driver = drive()
    for keys, way in (("z", (0, 0, 1)), ("zz", (-1, 0, 0)), ("zz", (0, 1, 0)), ("Z", (1, 0, 0))):
        driver.type(keys)
        assert driver.session.camera.eye == pytest.approx(np.multiply(way, 26**0.5), abs=1e-5)
    flat = wr.Camera(eye=(0, 1, 5), projection="orthographic")
    assert np.array_equal(driver.type("rg"), driver.capture(camera=flat))
    assert np.array_equal(driver.type("g"), driver.capture())


def test_the_terms_add_up(drive):
    driver = drive()
    background, shown = driver.picture()[0, 0], driver.picture()
    terms = sum(driver.type("k").astype(int) for _ in range(4))
    on_ring = (shown != background).any(axis=2)
    assert np.abs(np.minimum(terms, 255) - shown)[on_ring].max() <= 2


def test_axes_and_normals_point_the_right_way(drive, scene_file):
    camera = '[camera]\neye = [0, 0, 9]\nprojection = "orthographic"\nheight = 6\n'
    scene_file.write_text(camera + '[[objects]]\nshape = "cube"\nmaterial = { shading = "flat" }')
    driver = drive()
    plain, axes = driver.picture(), driver.type("x")
    assert axes[120, 210, :3].argmax() == 0 and axes[70, 160, :3].argmax() == 1
    rows, columns = np.nonzero((driver.type("xu") != plain).any(axis=2))
    assert [columns.min(), columns.max(), rows.min(), rows.max()] == pytest.approx([98, 221, 58, 181], abs=1)


def test_reset_restores_lights_materials_and_objects_and_a_given_scene_is_never_changed(drive, scene_file):
    scene = wr.load(scene_file)
    driver = drive(scene)
    session, before = driver.session, driver.picture()
    session.change(session.scene.lights[0], {"position": (-3, 0, 1)})
    session.change(session.scene.objects[0], {"scale": 0.5})
    session.replace_material(session.materials[0], wr.materials.JADE)
    assert not np.array_equal(driver.type("2"), before)
    assert np.array_equal(driver.capture(scene), before) and np.array_equal(driver.type("r"), before)


def test_ctrl_click_explains_the_pixel_under_the_pointer_until_escape(drive, capsys):
    driver = drive()
    before = driver.type("i")
    shown = driver.click(160, 150, "Control")
    text = capsys.readouterr().out
    assert text == f"{driver.viewer.history.text}\n" and driver.viewer.history.pixel == (160, 125)
    frame = wr.Renderer(320, 215).render(driver.session.scene)
    assert "({} {} {} {})".format(*frame.color[125, 160]) in text and f"triangle {frame.pick(160, 125).face}," in text
    assert text == f"{wr.pixel_history(driver.session.scene, 160, 125, size=(320, 215))}\n"
    assert (shown != before).any(axis=2).sum() > 5000
    driver.send("key_down", key="Escape")
    assert np.array_equal(driver.picture(), before) and not driver.canvas.get_closed()


def test_a_blank_picture_is_explained(drive, scene_file):
    scene_file.write_text(SCENE + "position = [0, 0, 20]")
    assert "behind the camera" in drive().said[0]


@pytest.mark.parametrize(
    ("keys", "row", "fields"),
    [
        ("s", ("S", "shading", "flat"), {"shading": "flat"}),
        ("S", ("S", "shading", "gouraud"), {"shading": "gouraud"}),
        ("M", ("M", "lighting", "toon"), {"lighting": "toon"}),
        ("t", ("T", "transparency", "submitted"), {"transparency": "submitted"}),
        ("v", ("V", "visibility", "painter"), {"visibility": "painter"}),
        ("cc", ("C", "culling", "front"), {"cull": "front"}),
        ("w", ("W", "style", "wireframe"), {"style": "wireframe"}),
        ("o", ("O", "silhouettes", "on"), {"silhouette": True}),
        ("a", ("A", "samples", "4"), {"samples": 4}),
    ],
)
def test_keys_switch_modes(drive, keys, row, fields):
    driver = drive()
    assert np.array_equal(driver.type(keys), driver.capture(driver.session.scene.replace(**fields)))
    assert row in driver.viewer.keys.rows()
    assert np.array_equal(driver.type("r"), driver.capture())


def test_a_key_overrides_a_material(drive, scene_file):
    scene_file.write_text(SCENE.replace("specular = 0.5", 'specular = 0.5, cull = "front"'))
    driver = drive()
    scene_file.write_text(SCENE)
    assert np.array_equal(driver.type("CC"), driver.capture(wr.load(scene_file)))


def test_digits_reach_every_light(drive, scene_file):
    scene_file.write_text(SCENE + "[[lights]]\non = false\n" * 10)
    driver = drive()
    for key in "10n29n3":
        driver.send("char", data=key)
    assert [number for number, light in enumerate(driver.session.scene.lights, 1) if light.on] == [2, 3, 10, 12]


def test_the_depth_picture(drive):
    driver = drive()
    depth = wr.Renderer(320, 240).render(driver.session.scene).depth
    assert np.array_equal(driver.type("d"), depth_picture(depth))


def test_screenshots_leave_out_the_overlay_and_overwrite_nothing(drive, scene_file):
    scene_file.write_text("background = [0, 0, 0, 0]\nsamples = 4\n" + SCENE)
    driver = drive()
    driver.type("hlpp")
    assert driver.said == ["saved ring-001.png", "saved ring-002.png"]
    assert np.array_equal(Image.open("ring-002.png"), driver.capture())


def test_the_animation_runs_and_pauses(drive, scene_file):
    scene_file.write_text(SCENE + "spin = { speed = 90, axis = [1, 0, 0] }\n")
    driver = drive()
    paused = driver.type(" ")
    moment = driver.session.time
    assert moment > 0 and np.array_equal(paused, driver.capture(time=moment))
    assert np.array_equal(driver.picture(), paused)
    driver.type(" ")
    assert driver.session.time > moment


def test_the_mouse_moves_the_camera_and_a_key_refits_it(drive):
    driver = drive()
    assert np.array_equal(driver.drag((300, 100), (75, 100)), driver.capture(camera=driver.session.camera))
    assert driver.session.camera.eye == pytest.approx((5, 1, 0))
    driver.wheel(3)
    assert np.linalg.norm(driver.session.camera.eye) == pytest.approx(26**0.5 / 1.12**3)
    gone = driver.drag((0, 100), (900, 100), button=2)
    assert (gone == gone[0, 0]).all()
    rows, columns = np.nonzero((driver.type("f") != gone).any(axis=2))
    assert 0 < columns.min() < 30 and 290 < columns.max() < 319 and 0 < rows.min() < rows.max() < 239


def test_a_drag_goes_as_far_as_where_the_button_is_released(drive):
    driver = drive()
    for kind, x, buttons in (("pointer_down", 300, (1,)), ("pointer_up", 75, ()), ("pointer_move", 75, (1,))):
        driver.send(kind, x=x, y=100, button=1, buttons=buttons)
    assert driver.session.camera.eye == pytest.approx((5, 1, 0))


def test_dragging_a_marker_moves_its_light_and_not_the_camera(drive):
    driver = drive(pixel_ratio=2)
    marked = driver.type("l")
    x, y = driver.viewer.markers()[0].place
    assert tuple(marked[round(y), round(x) + 12, :3]) == (255, 127, 51)
    driver.drag((x / 2, y / 2), (160, 120))
    light = driver.session.scene.lights[0]
    assert np.cross(light.position[:3], (0, 1, 5)) == pytest.approx(0, abs=1e-6)
    assert np.array_equal(driver.type("l"), driver.capture())


def test_a_saved_file_is_reloaded_and_a_broken_one_keeps_the_scene(drive, scene_file):
    driver = drive()
    good = driver.drag((0, 0), (30, 10))
    scene_file.write_text(SCENE.replace("diffuse = 0.8", "difuse = 0.8"))
    broken = driver.settle()
    assert len(driver.said) == 1 and "ring.toml: objects[0].material.difuse" in driver.said[0]
    assert np.array_equal(broken[:120], good[:120]) and not np.array_equal(broken, good)

    moved = driver.session.camera
    scene_file.write_text(SCENE.replace("torus", "cube"))
    assert np.array_equal(driver.settle(), driver.capture(wr.load(scene_file), camera=moved))
    scene_file.write_text(SCENE.replace("[0, 1, 5]", "[0, 4, 4.5]"))
    assert np.array_equal(driver.settle(), driver.capture(wr.load(scene_file)))


def test_files_that_a_scene_names_are_watched_too(drive, scene_file):
    driver = drive()
    scene_file.write_text('[[objects]]\nmesh = "a.obj"\n')
    driver.settle()
    assert "a.obj: no such file" in driver.session.file_error
    scene_file.with_name("a.obj").write_text("mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n")
    for color in ("1 0 0", "0 0.5 0"):
        scene_file.with_name("a.mtl").write_text(f"newmtl m\nKd {color}\n")
        assert np.array_equal(driver.settle(), driver.capture(wr.load(scene_file)))


def test_it_asks_for_no_frame_while_nothing_changes(drive, monkeypatch):
    driver, requests = drive(), []
    monkeypatch.setattr(driver.canvas, "request_draw", lambda: requests.append(1))
    driver.send("pointer_move", x=9.0, y=9.0, buttons=())
    driver.settle()
    assert not requests
    driver.wheel(1)
    assert requests
