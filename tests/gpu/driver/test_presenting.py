import numpy as np
import pytest
from rendercanvas.offscreen import RenderCanvas

from wgpu_renderer.gpu.commands import Clear
from wgpu_renderer.gpu.driver.device import get_device
from wgpu_renderer.gpu.presenting import Presenter
from wgpu_renderer.gpu.target import Target


def shown(picture, size, pixel_ratio=1, texture_format=None):
    canvas = RenderCanvas(size=size, pixel_ratio=pixel_ratio)
    if texture_format:
        canvas.get_wgpu_context().configure(device=get_device(), format=texture_format)
    presenter = Presenter(canvas.get_wgpu_context())
    canvas.request_draw(lambda: presenter.draw(picture))
    return np.array(canvas.draw())


@pytest.mark.parametrize("texture_format", [None, "rgba8unorm-srgb"])
def test_every_level_comes_out_as_it_went_in(gpu, texture_format):
    levels = np.arange(256, dtype=np.uint8).reshape(16, 16)
    pixels = np.dstack([levels, levels.T, levels[::-1], levels])
    result = shown(pixels, (16, 16), 2, texture_format)
    assert np.array_equal(result[..., :3], pixels[..., :3].repeat(2, 0).repeat(2, 1)) and result[..., 3].min() == 255


@pytest.mark.parametrize("samples", [1, 4])
def test_a_target_is_shown_the_right_way_up(gpu, samples):
    target = Target(7, 5, samples)
    target.execute([Clear((0.2, 0.4, 0.6, 1.0)), Clear((1.0, 0.5, 0.0, 1.0), None, None, (0, 0, 3, 2))])
    assert np.array_equal(shown(target, (7, 5)), target.read_color(top_first=True))
