import os
import signal
import subprocess
import sys

import pytest

from scene_tools import command
from wgpu_renderer.commands import run
from wgpu_renderer.scene.bundled import bundled_scenes
from wgpu_renderer.state.look import Look


def python(*words, **settings):
    return subprocess.run([sys.executable, *words], capture_output=True, text=True, timeout=120, **settings)


@pytest.mark.parametrize("words", [["--help"], ["render", "--help"], ["scenes"]])
def test_help_and_the_list_of_scenes_import_nothing_heavy(words):
    result = python("-X", "importtime", "-m", "wgpu_renderer", *words, check=True)
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "wgpu_renderer.cli" in imported and not imported & {"wgpu", "numpy", "PIL"}


@pytest.mark.parametrize(
    "line",
    [
        "",
        "draw teapots",
        "render",
        "render teapots --size 800",
        "render teapots --size 0x10",
        "render teapots --frames 0",
        "render teapots --time nan",
        "render teapots --samples 2",
        "render teapots --nothing",
        "render teapots --background nothing",
        "render teapots -o a.mp4",
        "render teapots -o a.png --depth a.png",
        "render teapots volume -o a.png",
        "view teapots volume",
        "run --transparency sorted program.py",
        "run --visibility bsp program.py",
    ],
)
def test_wrong_usage_has_status_2(capsys, line):
    assert command(*line.split()) == 2
    assert capsys.readouterr().err.startswith("usage: wgpu-renderer")


def test_run_leaves_a_programs_arguments_and_status_alone(monkeypatch):
    calls = []
    monkeypatch.setattr(run, "run", lambda *arguments: calls.append(arguments) or 7)
    assert command("run", "--frames", 3, "--shading", "phong", "a.py", "--frames", 9, "-h", "--", "x") == 7
    assert command("run", "a.py") == 7
    (options, look), (bare, _) = calls
    assert (options.program, options.frames, options.args) == ("a.py", 3, ["--frames", "9", "-h", "--", "x"])
    assert (look, bare.args) == (Look(shading="phong"), [])


def test_scenes_has_a_line_for_each(capsys):
    assert command("scenes") == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(bundled_scenes())


def test_info(gpu, capsys):
    assert command("info") == 0
    text = capsys.readouterr().out
    assert all(word in text for word in (gpu["device"], gpu["backend_type"], "8,192", "mesa-vulkan-drivers"))


@pytest.mark.skipif(sys.platform != "linux", reason="Metal is the backend that is surely missing")
def test_with_no_adapter_a_batch_stops_and_says_what_to_install(tmp_path):
    words = "-m", "wgpu_renderer", "render", "lit-sphere", "shading", "-q", "-o", tmp_path
    result = python(*words, env=os.environ | {"WGPU_BACKEND_TYPE": "Metal"})
    (line,) = result.stderr.splitlines()
    assert result.returncode == 1 and "mesa-vulkan-drivers" in line and not any(tmp_path.iterdir())


def interrupted(*words):
    """The status and the rest of standard error, after a Ctrl-C that follows the first byte there."""
    with subprocess.Popen([sys.executable, *words], stderr=subprocess.PIPE) as process:
        try:
            process.stderr.read(1)
            process.send_signal(signal.SIGINT)
            return process.wait(60), process.stderr.read()
        finally:
            process.kill()


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_leaves_no_file_and_no_traceback(gpu, tmp_path):
    words = "render", "lit-sphere", "--size", "64x64", "--frames", "100000", "-o", tmp_path / "a.gif"
    status, errors = interrupted("-m", "wgpu_renderer", *words)
    assert status == 130 and b"Traceback" not in errors and not any(tmp_path.iterdir())


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_stops_a_long_native_call():
    program = """
import hashlib, os, threading
from wgpu_renderer.commands.interruption import prompt_interruption
with prompt_interruption():
    threading.Timer(0.1, os.write, (2, b".")).start()
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
"""
    assert interrupted("-c", program)[0] == 130


def test_a_program_given_as_a_scene_points_to_run(tmp_path):
    (tmp_path / "old.py").touch()
    result = python("-m", "wgpu_renderer", "render", "old.py", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (1, "old.py: a program, not a scene; use `wgpu-renderer run old.py`\n")
