"""Every writer leaves the old file whole when it fails, and leaves nothing else behind."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile

import numpy as np
import pytest
from PIL import Image, ImageSequence

import wgpu_renderer as wr
from hosting import run, written
from needs import need_module
from wgpu_renderer import testing
from wgpu_renderer.commands.movies import write_gif, write_mp4
from wgpu_renderer.scene.depth import save_depth

resource = pytest.importorskip("resource")

NOISE = np.random.default_rng(1).integers(0, 256, (3, 32, 32, 4), np.uint8)
FRAMES = [wr.Frame(color, color[..., 0] / np.float32(255)) for color in NOISE]
PICTURES = "png jpg webp bmp tif tga gif ppm pcx sgi ico jp2 dds pdf eps qoi npy"
WRITERS = {f"frame.{suffix}": FRAMES[0].save for suffix in PICTURES.split()} | {
    "depth.npy": lambda path: save_depth(FRAMES[0].depth, path),
    "depth.png": lambda path: save_depth(FRAMES[0].depth, path),
    "movie.gif": lambda path: write_gif(path, iter(FRAMES), 3, 10),
    "movie.mp4": lambda path: need_module("imageio_ffmpeg") and write_mp4(path, iter(FRAMES), 3, 10),
    "scene.toml": lambda path: wr.load("lit-sphere").save(path),
    "tree.bsp": lambda path: wr.BspTree(wr.shapes.cube()).save(path),
    "stored.png": lambda path: testing.pictures._write(NOISE[0], path),
}


@contextlib.contextmanager
def files_limited_to(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("name", WRITERS)
def test_a_short_write_keeps_the_old_file(name, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    path = tmp_path / name
    WRITERS[name](path)
    whole = path.stat().st_size
    path.write_bytes(b"old")
    for size in (0, whole // 2, whole - 1):
        with pytest.raises(wr.InputError, match=f"{name}: cannot write: .+$") as caught, files_limited_to(size):
            WRITERS[name](path)
        assert "\n" not in str(caught.value)
        assert path.read_bytes() == b"old" and os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("name", WRITERS)
def test_a_read_only_file_is_refused(name, tmp_path):
    path = tmp_path / name
    path.write_bytes(b"old")
    path.chmod(0o444)
    with pytest.raises(wr.InputError, match="cannot write: Permission denied"):
        WRITERS[name](path)
    assert path.read_bytes() == b"old" and os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("script", ["cat >/dev/null; echo no room >&2; exit 1", 'cat >/dev/null; printf stub >"$last"'])
def test_an_encoder_that_fails_is_noticed_whatever_its_status(script, tmp_path, monkeypatch):
    fake = tmp_path / "ffmpeg"
    fake.write_text(f"#!/bin/sh\nfor last; do :; done\n{script}\n")
    fake.chmod(0o755)
    monkeypatch.setattr(need_module("imageio_ffmpeg"), "get_ffmpeg_exe", lambda: str(fake))
    with pytest.raises(wr.InputError, match=r"ffmpeg failed.*(no room|cut short)"):
        write_mp4(tmp_path / "a.mp4", iter(FRAMES), 3, 10)
    assert os.listdir(tmp_path) == ["ffmpeg"]


def test_ctrl_c_in_a_long_native_call_leaves_no_scratch_file(tmp_path):
    program = """if True:
        import hashlib, signal
        from wgpu_renderer.commands.interruption import prompt_interruption
        from wgpu_renderer.output import replacing
        signal.signal(signal.SIGINT, lambda *_: None)
        with prompt_interruption(), replacing("a.png") as scratch:
            scratch.write_text("half")
            print(flush=True)
            hashlib.pbkdf2_hmac("sha256", b"", b"", 200_000_000)
    """
    with subprocess.Popen([sys.executable, "-c", program], cwd=tmp_path, stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        assert len(os.listdir(tmp_path)) == 1
        child.send_signal(signal.SIGINT)
    assert child.returncode == 130 and not os.listdir(tmp_path)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("work", ["time.sleep(60)", "hashlib.pbkdf2_hmac('sha256', b'', b'', 200_000_000)"])
def test_being_terminated_leaves_no_scratch_file(number, work, tmp_path):
    program = f"""if True:
        import hashlib, signal, time
        from wgpu_renderer.commands.interruption import prompt_interruption, tidy_termination
        from wgpu_renderer.output import writing
        signal.signal(signal.SIGHUP, signal.SIG_DFL)  # the tests may run under nohup
        with tidy_termination(), prompt_interruption(), writing("a.png"):
            print(flush=True)
            {work}
    """
    with subprocess.Popen([sys.executable, "-c", program], cwd=tmp_path, stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        child.send_signal(number)
    assert child.returncode == 128 + number and not os.listdir(tmp_path)


def played(path):
    with Image.open(path) as movie:
        steps = [(np.asarray(each.convert("RGBA")), each.info["duration"]) for each in ImageSequence.Iterator(movie)]
    return np.array([pixels for pixels, _ in steps]), sum(duration for _, duration in steps) / 1000


@pytest.mark.parametrize("with_holes", [(), (0,), (1, 3), (3,), (0, 1, 2, 3)])
def test_a_gif_keeps_each_frame_and_its_transparency(with_holes, tmp_path):
    colors = np.full((4, 8, 8, 4), (0, 0, 0, 255), np.uint8)
    for index, color in enumerate(colors):
        color[index, 2:5, :3] = 60 * index, 200, 0
        color[5:, index] *= index not in with_holes
    write_gif(tmp_path / "a.gif", (wr.Frame(color, None) for color in colors), 4, 10)
    shown = played(tmp_path / "a.gif")[0]
    assert np.array_equal(shown * (shown[..., 3:] > 0), colors)


@pytest.mark.parametrize(("count", "rate"), [(700, 1), (90, 30), (1, 0.01), (50, 50)])
def test_a_gif_keeps_its_length_even_if_nothing_moves(count, rate, tmp_path):
    write_gif(tmp_path / "a.gif", iter([wr.Frame(NOISE[0, :2, :2], None)] * count), count, rate)
    assert played(tmp_path / "a.gif")[1] == count / rate


def test_a_gif_too_fast_for_browsers_drops_frames_and_says_so(tmp_path):
    with pytest.warns(wr.RendererWarning, match="50 of the 120"):
        write_gif(tmp_path / "a.gif", iter(FRAMES * 40), 120, 120)
    assert played(tmp_path / "a.gif")[1] == 1


@pytest.mark.parametrize("caught", ["KeyError", "Exception"])
def test_a_capture_that_fails_gets_one_line_and_status_1(gpu, caught, tmp_path):
    program = f"""
        import resource
        from OpenGL.GLUT import *
        glutInit()
        glutCreateWindow("a")
        glutDisplayFunc(glutSwapBuffers)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        try:
            glutMainLoop()
        except {caught}:
            pass
    """
    (path := tmp_path / "a.jpg").write_bytes(b"old")
    result = run("--headless", "--frames", "1", "--capture", path, written(tmp_path, program))
    assert (result.returncode, path.read_bytes()) == (1, b"old")
    assert len(result.stderr.splitlines()) == 1 and "a.jpg: " in result.stderr
