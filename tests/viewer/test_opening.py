"""`wr.view` and the options of `wgpu-renderer view`, up to where a window would open."""

import asyncio
import io
import sys

import numpy as np
import pytest
from PIL import Image

import wgpu_renderer as wr
from needs import need_module
from viewing import capture
from wgpu_renderer import cli
from wgpu_renderer.viewer import opening


def test_view_takes_the_options_of_render(gpu, scene_file, monkeypatch):
    from wgpu_renderer.viewer.picture import Picture

    picture = Picture()
    monkeypatch.setattr(
        "wgpu_renderer.commands.view.show_in_window", lambda session, size: picture.update(session, size, size)
    )
    scene_file.write_text(scene_file.read_text() + 'spin = { axis = [1, 0, 0] }\nlabel = "ring"\n')
    options = "--size 160x120 --up z --background white --view left --lights bright --cull front --time 1 --no-labels"
    for command in ("view", "render"):
        assert cli.main([command, "ring.toml", *options.split()]) == 0
    assert np.array_equal(picture.frame().color, Image.open("out.png"))


@pytest.mark.parametrize(
    ("scene", "options", "message"),
    [
        (wr.shapes.cube(), {}, "not a Scene"),
        ("teapot", {}, 'did you mean "teapots"'),
        (wr.Scene(), {"size": 300}, "^size: "),
        (wr.Scene(), {"shadin": "flat"}, 'did you mean "shading"'),
    ],
)
def test_wrong_arguments_are_refused_before_a_window_opens(scene, options, message):
    with pytest.raises(wr.InputError, match=message):
        wr.view(scene, **options)


def test_a_notebook_without_the_extra_is_told_what_to_install(monkeypatch):
    monkeypatch.setattr(opening, "_is_in_notebook", lambda: True)
    monkeypatch.setitem(sys.modules, "anywidget", None)
    with pytest.raises(wr.DeviceError, match=r"wgpu-renderer\[notebook\]"):
        wr.view(wr.Scene())


def test_a_notebook_s_widget_answers_a_browser_s_messages(gpu, scene_file, monkeypatch):
    """The messages are as Chromium sends them. tools/try_notebook.py does the same in a real browser."""
    need_module("anywidget")
    scene, widgets = wr.load(scene_file), []
    monkeypatch.setattr(opening, "_is_in_notebook", lambda: True)
    monkeypatch.setattr("IPython.display.display", widgets.append)

    async def browse():
        wr.view(scene, (160, 120))
        widget, frames = widgets[-1], asyncio.Queue()
        widget.send = lambda message, buffers: frames.put_nowait((message, buffers[0]))
        widget._has_visible_views = True
        messages = [{"type": "resize", "pwidth": 160, "pheight": 120, "ratio": 1}]
        for message in messages + [{"type": "char", "data": key} for key in (None, "q", "i", "S")]:
            widget._handle_custom_msg({"timestamp": 0, **message}, [])
        expected = capture(scene, (160, 120), shading="gouraud")
        try:
            while True:  # moving pictures are JPEGs, and the one that stays is exact
                message, data = await frames.get()
                widget._frame_feedback = {"index": message["index"], "timestamp": 0, "localtime": 0}
                if np.array_equal(Image.open(io.BytesIO(data)).convert("RGBA"), expected):
                    return message["mimetype"]
        finally:
            widget.close()

    assert asyncio.run(asyncio.wait_for(browse(), 60)) == "image/png"
