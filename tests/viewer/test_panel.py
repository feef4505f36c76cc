import sys

import numpy as np
import pytest

import wgpu_renderer as wr
from needs import need_module
from viewing import capture

SIZE, BESIDE_PANEL = (660, 900), (320, 900)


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

    for name in ("checkbox", "slider_float", "drag_float3", "button", "small_button", "input_text"):
        monkeypatch.setattr(imgui, name, watch(getattr(imgui, name)))
    return found


def test_edits_show_at_once_and_are_saved(places, drive, scene_file, capsys):
    driver = drive(size=SIZE)
    scene = driver.session.scene
    driver.type("e")
    x, y = places["position"]
    driver.drag((x, y), (x - 100, y))
    driver.click(*places["spot"])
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
