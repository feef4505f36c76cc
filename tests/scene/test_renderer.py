import gc
import math
import pickle
import subprocess
import sys
import weakref
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_all_start_methods, get_context
from pathlib import Path

import numpy as np
import pytest

import wgpu_renderer as wr
from needs import need_module
from scene_tools import SQUARE, front_scene, paint
from wgpu_renderer.gpu.target import Target


def square_at(z):
    scene = front_scene()
    scene.add(SQUARE, paint(((z + 1) / 2, 0, 0)), position=(0, 0, z))
    return scene


def test_every_public_name_exists():
    assert all(getattr(wr, name) for name in wr.__all__)
    assert not hasattr(wr, "nothing")


def test_depth_is_read_only_when_used_and_is_always_the_frames_own(gpu, monkeypatch):
    reads, read_depth = [], Target.read_depth
    monkeypatch.setattr(Target, "read_depth", lambda *args, **kw: reads.append(1) or read_depth(*args, **kw))
    scene, renderer = square_at(0.5), wr.Renderer(4, 4)
    first = renderer.render(scene)
    scene.objects[0].position = (0, 0, -0.5)
    second = renderer.render(scene)
    renderer.resize(6, 2)
    third = renderer.render(square_at(0))
    assert not reads
    assert (first.depth[0, 0], third.depth[0, 3]) == pytest.approx((0.25, 0.5), abs=1e-6)
    renderer.close()
    assert second.depth.shape == (4, 4) and second.depth[0, 0] == pytest.approx(0.75, abs=1e-6)


@pytest.mark.parametrize("look", [{}, {"transparency": "submitted"}, {"visibility": "z-fill"}])
def test_late_depth_equals_prompt_depth(gpu, look):
    scene, renderer = wr.load(Path(__file__).parent / "data" / "version-1.toml"), wr.Renderer(32, 32, **look)
    scene.silhouette = True
    late, prompt = renderer.render(scene), renderer.render(scene)
    assert prompt.depth.min() < 1
    np.testing.assert_array_equal(late.depth, prompt.depth)
    np.testing.assert_array_equal(late.color, prompt.color)


def test_closing_frees_the_target_and_meshes_go_with_their_scene_and_frames(gpu):
    scene = front_scene()
    mesh = weakref.ref(scene.add(wr.Mesh(SQUARE.positions, SQUARE.faces, colors=[(1, 0, 0)] * 4)).mesh)
    with wr.Renderer(4, 4) as renderer:
        frame, target = renderer.render(scene), weakref.ref(renderer._target)
    with pytest.raises(wr.RendererError, match="closed"):
        renderer.render(scene)
    del scene
    gc.collect()
    assert target() is None
    assert frame.depth[0, 0] == pytest.approx(0.5, abs=1e-6)
    del frame  # it has the scene's nodes
    gc.collect()
    assert mesh() is None


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda: wr.Renderer(0, 4), "each side must be from 1 to 8192"),
        (lambda: wr.Renderer(4.5, 4), "not a whole number"),
        (lambda: wr.Renderer(shadng="flat"), 'did you mean "shading"'),
        (lambda: wr.Renderer(samples=2), "not one of 1, 4"),
        (lambda: wr.Renderer().render("teapots"), "load()"),
        (lambda: wr.Renderer().render(wr.Scene(), math.nan), "time: nan"),
        (lambda: wr.Renderer(4, 4).render(wr.Scene(lights=[wr.Light()] * 33)), "the limit is 32"),
    ],
)
def test_wrong_use(gpu, use, message):
    with pytest.raises(wr.InputError, match=message):
        use()


def test_depth_precision():
    assert wr.depth_precision(1, 1000, 16) == pytest.approx(15.24, abs=0.005)
    assert wr.depth_precision(1, 1000, 16, distance=10) == pytest.approx(15.24e-4, rel=1e-3)
    assert wr.depth_precision(0, 1000) == math.inf
    with pytest.raises(wr.InputError, match="beyond near"):
        wr.depth_precision(2, 1)


def test_a_pickled_scene_needs_none_of_its_files(gpu, tmp_path):
    wr.load(Path(__file__).parent / "data" / "version-1.toml").save(tmp_path / "scene.toml")
    scene, renderer = wr.load(tmp_path / "scene.toml"), wr.Renderer(32, 32)
    frame = renderer.render(scene)
    data = pickle.dumps((scene, renderer, frame))
    for path in tmp_path.iterdir():
        path.unlink()
    scene, renderer, copy = pickle.loads(data)
    np.testing.assert_array_equal(renderer.render(scene).color, frame.color)
    np.testing.assert_array_equal(copy.depth, frame.depth)


def check_batch(executor):
    places = np.linspace(-0.6, 0.6, 4)
    frames = list(executor.map(wr.Renderer(4, 4).render, [square_at(z) for z in places]))
    np.testing.assert_allclose([frame.color[0, 0, 0] for frame in frames], 255 * (places + 1) / 2, atol=1)
    np.testing.assert_allclose([frame.depth[0, 0] for frame in frames], (1 - places) / 2, atol=1e-6)
    with pytest.raises(wr.InputError, match=r"^cutoff: 120"):
        executor.submit(wr.Light, cutoff=120).result()


def test_threads(gpu):
    with ThreadPoolExecutor(4) as executor:
        check_batch(executor)


def test_processes(gpu):
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        check_batch(executor)


def test_a_local_dask_cluster(gpu):
    distributed = need_module("distributed")
    settings = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        check_batch(client.get_executor())


@pytest.mark.skipif("fork" not in get_all_start_methods(), reason="this system cannot fork")
def test_forking_works_before_the_first_picture_and_says_why_not_after(gpu):
    program = """
import concurrent.futures, multiprocessing, wgpu_renderer as wr
renderer, scene = wr.Renderer(4, 4), wr.Scene()
def draw():
    return renderer.render(scene)
for _ in range(2):
    with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as executor:
        future = executor.submit(draw)
        print(repr(future.exception() or future.result()))
    draw()
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=120, check=True)
    before, after = result.stdout.splitlines()
    assert before == "<Frame 4x4>"
    assert after.startswith("DeviceError") and "spawn" in after


def test_quick_type_lookups_find_what_cffi_finds():
    from cffi.cparser import Parser
    from wgpu.backends.wgpu_native._ffi import ffi

    from wgpu_renderer.gpu.driver.quick_types import quicken_type_lookups

    quicken_type_lookups()
    plain = Parser()
    plain._declarations = ffi._parser._declarations
    assert "_parse" in vars(ffi._parser)
    for name in ("WGPUExtent3D *", "uint32_t[]", "void(WGPUMapAsyncStatus, WGPUStringView, void*, void*)"):
        assert ffi._parser.parse_type(name) == plain.parse_type(name)
