"""Which drivers get which shortcuts, and the tools for trying others."""

import os
import subprocess
import sys

import numpy as np
import pytest
import trimesh

import try_drivers
import wgpu_renderer as wr
from wgpu_renderer.gpu.driver import device, quirks
from wgpu_renderer.gpu.passes import thinning
from wgpu_renderer.resources import SHADERS


@pytest.mark.parametrize(
    ("name", "backend", "kind", "takes_them", "steps"),
    [
        ("llvmpipe (LLVM 15.0.6, 256 bits)", "Vulkan", "CPU", True, 256),
        ("llvmpipe (LLVM 15.0.6, 256 bits)", "OpenGL", "CPU", True, 256),
        ("llvmpipe (LLVM 15.0.6, 256 bits)", "Vulkan", "DiscreteGPU", False, 256),
        ("llvmpipe (LLVM 20.1.8, 256 bits)", "D3D12", "CPU", False, 256),
        ("Microsoft Basic Render Driver", "D3D12", "CPU", False, 256),
        ("SwiftShader Device (Subzero)", "Vulkan", "CPU", False, 16),
        ("Apple M2", "Metal", "IntegratedGPU", False, 16),
    ],
)
def test_only_llvmpipe_gets_its_shortcuts(monkeypatch, name, backend, kind, takes_them, steps):
    for module in (device, quirks):
        monkeypatch.setattr(
            module, "adapter_info", lambda: {"device": name, "backend_type": backend, "adapter_type": kind}
        )
    monkeypatch.setattr(quirks, "is_llvmpipe", device.is_llvmpipe.__wrapped__)
    assert (quirks.takes_llvmpipe_shortcuts.__wrapped__(), quirks.subpixel_steps.__wrapped__()) == (takes_them, steps)


def test_a_dense_ball_has_no_holes_whether_or_not_it_is_thinned(gpu, monkeypatch):
    ball = trimesh.creation.icosphere(6)
    scene = wr.Scene(background=0, samples=1)
    scene.add(wr.Mesh(ball.vertices, ball.faces), wr.Material(lit=False, diffuse=1))
    for thins in (False, True):
        monkeypatch.setattr(thinning.quirks, "takes_llvmpipe_shortcuts", lambda thins=thins: thins)
        covered = wr.Renderer(200, 150).render(scene).color[..., 0] > 0
        assert covered.sum() > 3000 and np.abs(np.diff(covered.astype(int))).sum(axis=1).max() == 2


def test_a_pretend_gpu_leaves_its_modules_and_unused_files_are_found(gpu, tmp_path):
    program = """
import wgpu_renderer as wr
from wgpu_renderer.gpu.driver import device, quirks
wr.Renderer(8, 8).render(wr.load("lit-sphere"))
assert not quirks.takes_llvmpipe_shortcuts() and "timestamp-query" not in device.get_device().features
"""
    environment = os.environ | try_drivers.settings_for("discrete") | {"WGPU_RENDERER_DUMP_WGSL": str(tmp_path)}
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)
    unused = try_drivers.unused_shaders(SHADERS, tmp_path)
    assert SHADERS / "lighting/toon.wgsl" in unused and SHADERS / "lighting/equation.wgsl" not in unused
