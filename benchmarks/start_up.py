"""From process start to a GLUT program's first capture, beside a bare script that draws one triangle with wgpu."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 9


def bare():
    import numpy as np
    import wgpu

    device = wgpu.gpu.request_adapter_sync(power_preference="high-performance").request_device_sync()
    passes = Path(__file__).parents[1] / "shaders" / "passes"
    module = device.create_shader_module(
        code=(passes / "whole_target.wgsl").read_text() + (passes / "white.wgsl").read_text()
    )
    pipeline = device.create_render_pipeline(
        layout="auto", vertex={"module": module}, fragment={"module": module, "targets": [{"format": "rgba8unorm"}]}
    )
    texture = device.create_texture(size=(640, 480, 1), format="rgba8unorm", usage="RENDER_ATTACHMENT|COPY_SRC")
    encoder = device.create_command_encoder()
    drawing = encoder.begin_render_pass(
        color_attachments=[{"view": texture.create_view(), "load_op": "clear", "store_op": "store"}]
    )
    drawing.set_pipeline(pipeline)
    drawing.draw(3)
    drawing.end()
    device.queue.submit([encoder.finish()])
    assert np.asarray(device.queue.read_texture({"texture": texture}, {"bytes_per_row": 2560}, texture.size)).any()


def seconds(*words):
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, words)], check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    import compileall

    import wgpu_renderer
    from wgpu_renderer.gpu.driver.device import adapter_info
    from wgpu_renderer.resources import SCENES

    compileall.compile_dir(Path(wgpu_renderer.__file__).parent, quiet=1)  # as pip has done for wgpu and numpy
    with tempfile.TemporaryDirectory() as folder:
        run = ["-m", "wgpu_renderer", "run", "--headless", "--frames", 1, "--capture", Path(folder, "out.png")]
        rounds = [(seconds(__file__, "bare"), seconds(*run, SCENES / "programs/lit_sphere.py")) for _ in range(ROUNDS)]
    theirs, ours = map(statistics.median, zip(*rounds))
    print("Adapter: {device} ({backend_type})\n".format(**adapter_info()))
    print("| start-up | bare wgpu script | GLUT program | ratio (at most 1.5) |\n| --- | --- | --- | --- |")
    print(f"| to the first capture | {theirs:.2f} s | {ours:.2f} s | {ours / theirs:.2f} |")


if __name__ == "__main__":
    bare() if sys.argv[1:] == ["bare"] else main()
