"""The package, built and installed outside the checkout. It uses this environment's dependencies."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import wgpu_renderer as wr
from needs import need_module, need_programs

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = ("wgpu_renderer", "shaders", "scenes")


def run(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=300, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"}


@pytest.fixture
def source(tmp_path):
    for name in ("build", "hatchling", "setuptools", "pip"):
        need_module(name)
    source = tmp_path / "source"
    for name in FOLDERS:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    (source / "tools").mkdir()
    shutil.copy(ROOT / "tools" / "build_recorder.py", source / "tools")
    for name in ("pyproject.toml", "README.md", "LICENSE", "NOTICES.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    return source


def requirement(kind, source):
    if kind == "git":
        need_programs("git")
        git = ("git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.com")
        for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--no-verify", "--message", "All"]):
            run(*git, *command, env={name: value for name, value in os.environ.items() if not name.startswith("GIT_")})
        return f"git+{source.as_uri()}"
    run(sys.executable, "-m", "build", "--no-isolation", f"--{kind}", source)
    (built,) = (source / "dist").iterdir()
    return built


@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_an_installed_copy_is_whole_and_draws(gpu, kind, source, tmp_path, monkeypatch):
    """The sdist is installed where there is no compiler."""
    monkeypatch.delenv("WGPU_RENDERER_PURE_PYTHON", raising=False)
    if has_no_compiler := kind == "sdist" and sys.platform != "win32":
        monkeypatch.setenv("CC", str(tmp_path / "no-compiler"))
    site = tmp_path / "site"
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-compile", "--no-cache-dir")
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, requirement(kind, source))

    wanted = files_in(source / "wgpu_renderer")
    wanted |= {name / path for name in FOLDERS[1:] for path in files_in(source / name)}
    extensions = {path for path in files_in(site / "wgpu_renderer") if path.suffix in (".so", ".pyd")}
    assert len(extensions) == (0 if has_no_compiler else 1)
    assert files_in(site / "wgpu_renderer") == wanted | extensions
    assert {"py.typed", "gl.pyi", "glu.pyi", "glut.pyi"} <= set(map(str, wanted))
    (metadata,) = site.glob("*.dist-info")
    assert set(map(str, files_in(metadata / "licenses"))) == {"LICENSE", "NOTICES.md"}

    shutil.rmtree(source, ignore_errors=True)
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = run(sys.executable, "-c", "from wgpu_renderer.resources import SHADERS; print(SHADERS)", **outside)
    assert Path(where.strip()).is_relative_to(site.resolve())
    run(sys.executable, site / "bin" / "wgpu-renderer", "render", "lit-sphere", "--size", "64x48", **outside)
    assert np.array_equal(Image.open(tmp_path / "out.png"), wr.Renderer(64, 48).render(wr.load("lit-sphere")).color)
    said = run(sys.executable, "-m", "wgpu_renderer", "info", **outside)
    assert f"GL call recorder      {'pure Python' if has_no_compiler else 'compiled'}" in said
    assert "--update-pictures" in run(sys.executable, "-m", "pytest", "--help", **outside)
