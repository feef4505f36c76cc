import numpy as np
import pytest

from wgpu_renderer.geometry.buffers import Geometry, Vertices
from wgpu_renderer.geometry.records import make_records
from wgpu_renderer.gpu import blanks
from wgpu_renderer.gpu.commands import Clear, Draw
from wgpu_renderer.gpu.driver import quirks
from wgpu_renderer.gpu.target import Target
from wgpu_renderer.state.draw_state import DrawState
from wgpu_renderer.state.fragment import Blend, Depth, Stencil


@pytest.mark.parametrize("samples", [1, 4])
def test_clearing_by_copying_changes_nothing(gpu, monkeypatch, samples):
    if not quirks.copies_faster_than_it_clears():
        pytest.skip("only lavapipe with few cores clears by copying")
    state = DrawState((0, 0, 256, 200), depth=Depth(), stencil=Stencil(depth_pass="increment-clamp"), blend=Blend())
    corners = np.random.default_rng(1).uniform(-1, 1, (12, 3))
    triangles = Geometry(Vertices.of(position=corners), np.arange(12).reshape(4, 3))
    draw = Draw(state, triangles, make_records(np.eye(4), color=(0.2, 0.9, 0.4, 0.5)))
    choices = [(0.1, 0.5, 0.9, 0.3), (1, 0, 0, 1), None], [1.0, 0.5, None], [0, 7, None]
    clears = [Clear(*(each[n] for each, n in zip(choices, row))) for row in np.random.default_rng(0).choice(3, (30, 3))]

    def frames():
        target = Target(256, 200, samples)
        for clear in clears:
            target.execute([clear, draw])
            yield from (target.read_color(), target.read_depth(), target.read_stencil())

    copies, copy = [], blanks.copy_texture
    monkeypatch.setattr(blanks, "copy_texture", lambda *ends: copies.append(copy(*ends)))
    copied = list(frames())
    monkeypatch.setattr(blanks, "copies_faster_than_it_clears", lambda: False)
    assert len(copies) > 15 and all(np.array_equal(*pair) for pair in zip(copied, frames(), strict=True))
