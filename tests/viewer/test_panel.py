import sys

import numpy as np
import pytest

import wgpu_renderer as wr
from needs import need_module
from viewing import SCENE, capture

SIZE = BESIDE_PANEL = 320, 600


@pytest.fixture
def places(monkeypatch):
    """Where ImGui last put the widgets, by label: a point near each one's left end."""
    imgui = need_module("imgui_bundle").imgui
    found = {}

    def watch(widget):
        def watched(label, *arguments, **options):
            x, y = imgui.get_cursor_screen_pos()
            found[label] = x + 12, y + 8
            return widget(label, *arguments, **options)

        return watched

    for name in ("checkbox", "slider_float", "drag_float3", "button", "small_button", "input_text", "invisible_button"):
        monkeypatch.setattr(imgui, name, watch(getattr(imgui, name)))

    def watched_tab(label, begin=imgui.begin_tab_item):
        result = begin(label)
        found[label] = tuple(np.add(tuple(imgui.get_item_rect_min()), 8))
        return result

    monkeypatch.setattr(imgui, "begin_tab_item", watched_tab)
    return found


def test_edits_show_at_once_and_are_saved(places, drive, scene_file, capsys):
    driver = drive(size=SIZE)
    scene = driver.session.scene
    driver.type("e")
    x, y = places["position"]
    driver.drag((x, y), (x - 100, y))
    driver.click(*places["spot"])
    driver.click(*places["Materials"])
    x, y = places["shininess"]
    picture = driver.drag((x, y), (x + 500, y))
    assert scene.lights[0].position[0] < 1 and scene.lights[0].cutoff == 30
    assert scene.objects[0].material.shininess == 128
    assert np.array_equal(picture[:, :320], capture(scene, BESIDE_PANEL))

    driver.click(*places["Print these calls"])
    assert "glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 128)" in capsys.readouterr().out

    driver.type("s")
    picture = driver.drag((10, 10), (60, 30))
    driver.click(*places["Save scene###save"])
    assert np.array_equal(picture[:, :320], capture(wr.load("ring-edited.toml"), BESIDE_PANEL))
    assert sorted(path.name for path in scene_file.parent.iterdir()) == ["ring-edited.toml", "ring.toml"]


def test_the_camera_and_a_clicked_object_are_edited(places, drive, scene_file):
    scene_file.write_text(SCENE + '[[objects]]\nshape = "sphere"\nscale = 0.3\nposition = [0, 1.2, 0]\n')
    driver = drive(size=SIZE)
    session, before = driver.session, driver.type("e")
    assert before.shape[1] == 320 + driver.viewer.panel.width
    driver.picture()  # ImGui lays its tabs out a frame late
    driver.click(*places["Objects"])
    driver.click(160, 100)
    x, y = places["position"]
    driver.drag((x, y), (x + 40, y))
    assert [node.position[0] > 0 for node in session.scene.objects] == [False, True]
    assert "glScalef(0.3, 0.3, 0.3)" in driver.viewer.panel.calls

    driver.click(*places["Camera"])
    x, y = places["eye"]
    driver.drag((x, y), (x + 40, y))
    picture = driver.click(*places["orthographic"])
    assert session.camera.eye[0] > 0 and session.camera.eye[1:] == (1, 5) and "glOrtho(" in driver.viewer.panel.calls
    assert np.array_equal(picture[:, :320], capture(session.scene, SIZE, camera=session.camera))

    x, y = map(int, places["outside"])
    outside = np.s_[y : y + 230, x : x + 230]
    turned = driver.drag((x, y), (x + 60, y))
    assert not np.array_equal(picture[outside], before[outside])
    assert not np.array_equal(turned[outside], picture[outside]) and np.array_equal(turned[:, :320], picture[:, :320])
    assert np.array_equal(driver.type("re"), before[:, :320])


def test_edits_have_no_digits_of_float32():
    need_module("imgui_bundle")
    from wgpu_renderer.viewer.widgets import edited

    def redder(label, color):
        return True, np.float32([0.9, *color[1:]]).tolist()

    assert edited(wr.Light(diffuse=(0.2, 0.2, 1 / 3)), {"diffuse": redder}) == {"diffuse": (0.9, 0.2, 1 / 3)}


def test_typing_in_the_panel_is_not_taken_for_keys(places, drive):
    driver = drive(size=SIZE)
    driver.type("e")
    driver.click(*places["##file"])
    driver.send("key_down", key="End")
    driver.send("key_up", key="End")
    driver.picture()
    driver.type("1q")
    driver.click(*places["Save scene###save"])
    assert driver.session.scene.lights[0].on
    assert "ring-edited.toml1q: a scene file's name must end in .toml" in driver.said[0]


def test_without_the_extra_it_says_what_to_install(drive, monkeypatch):
    monkeypatch.setitem(sys.modules, "imgui_bundle", None)
    driver = drive()
    driver.type("e")
    assert "wgpu-renderer[imgui]" in driver.said[0] and not driver.viewer.shows_panel
