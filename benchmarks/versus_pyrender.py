"""A data set beside pyrender: 100 views of a mesh of 100,000 triangles at 640x480, each with colour and metric depth.

Both have the same vertices, poses and one directional light. Each has its defaults: pyrender culls back faces and takes
four samples, and we do neither. Ours is also timed with pyrender's choices. pyrender runs on Mesa through EGL.

pyrender pins an old PyOpenGL, so it needs an environment of its own:

    python -m venv pyrender-env && pyrender-env/bin/pip install pyrender
    python benchmarks/versus_pyrender.py pyrender-env/bin/python
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SIZE = 640, 480
K = np.array([[525.0, 0, 319.5], [0, 525.0, 239.5], [0, 0, 1]])
NEAR, FAR = 0.1, 20.0
VIEWS = 100
ROUNDS = 3


def knobbly_ring(around=400, across=125):
    """Positions, normals and 100,000 faces. It is not convex, so nothing is culled unasked."""
    u, v = np.meshgrid(*(np.linspace(0, 2 * np.pi, n, endpoint=False) for n in (around, across)), indexing="ij")
    tube = 0.4 + 0.05 * np.sin(9 * u) * np.sin(5 * v)
    points = np.stack([(1 + tube * np.cos(v)) * np.cos(u), (1 + tube * np.cos(v)) * np.sin(u), tube * np.sin(v)], -1)
    normals = np.cross(*(np.roll(points, -1, axis) - np.roll(points, 1, axis) for axis in (0, 1)))
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    a = np.arange(around * across).reshape(around, across)
    b, c, d = np.roll(a, -1, 0), np.roll(a, (-1, -1), (0, 1)), np.roll(a, -1, 1)
    return points.reshape(-1, 3), normals.reshape(-1, 3), np.stack([a, b, c, a, c, d], -1).reshape(-1, 3)


def poses():
    """Camera to world in OpenGL's convention, spread over a sphere."""
    for view in range(VIEWS):
        z, angle = 1 - (2 * view + 1) / VIEWS, 2.399963 * view
        back = np.array([np.sqrt(1 - z * z) * np.cos(angle), np.sqrt(1 - z * z) * np.sin(angle), z])
        right = np.array([-np.sin(angle), np.cos(angle), 0])
        yield np.vstack([np.column_stack([right, np.cross(back, right), back, 3.6 * back]), (0, 0, 0, 1)])


def ours(samples):
    import wgpu_renderer as wr

    points, normals, faces = knobbly_ring()
    scene = wr.Scene(lights=[wr.Light(fixed_to="camera")], samples=samples, cull="back" if samples == 4 else "none")
    scene.add(wr.Mesh(points, faces, normals=normals))
    renderer = wr.Renderer(*SIZE)

    def draw(pose):
        frame = renderer.render(scene, camera=wr.Camera.from_intrinsics(K, SIZE, pose, "opengl", near=NEAR, far=FAR))
        return frame.color, frame.metric_depth

    return draw


def theirs():
    os.environ.update(PYOPENGL_PLATFORM="egl", EGL_PLATFORM="surfaceless")
    import pyrender

    points, normals, faces = knobbly_ring()
    scene = pyrender.Scene(ambient_light=(0.2, 0.2, 0.2))
    material = pyrender.MetallicRoughnessMaterial(metallicFactor=0.0)
    scene.add(pyrender.Mesh([pyrender.Primitive(points, normals, indices=faces, material=material)]))
    # Its pixel centres are at halves.
    camera = scene.add(pyrender.IntrinsicsCamera(K[0, 0], K[1, 1], K[0, 2] + 0.5, K[1, 2] + 0.5, NEAR, FAR))
    scene.add(pyrender.DirectionalLight(intensity=3.0), parent_node=camera)
    renderer = pyrender.OffscreenRenderer(*SIZE)

    def draw(pose):
        scene.set_pose(camera, pose)
        return renderer.render(scene)

    return draw


def run(side, depth_file):
    """Prints the seconds for all views, after one that is not timed."""
    draw = theirs() if side == "pyrender" else ours(int(side))
    views = list(poses())
    np.save(depth_file, draw(views[30])[1])
    start = time.perf_counter()
    for pose in views:
        draw(pose)
    print(time.perf_counter() - start)


def main(their_python):
    from wgpu_renderer.gpu.driver.device import adapter_info

    if subprocess.run([their_python, "-m", "pip", "show", "-q", "pyrender"], capture_output=True).returncode:
        sys.exit(f"{their_python} has no pyrender.\n\n{__doc__}")
    print("Adapter: {device} ({backend_type})\n".format(**adapter_info()))
    sides = {"pyrender": their_python, "1": sys.executable, "4": sys.executable}
    times = {side: [] for side in sides}
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(ROUNDS):  # they take turns, so that a busy moment costs all alike
            for side, python in sides.items():
                command = [python, __file__, "--run", side, Path(folder, side)]
                times[side].append(float(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))
        other, *mine = (np.load(Path(folder, f"{side}.npy")) for side in sides)
    if any(not depth.any() or (np.abs(depth - other) > 0.02).mean() > 0.02 for depth in mine):
        sys.exit("the depths differ")
    print("| 100 views | ours, s | pyrender, s | ratio | target |\n| --- | ---: | ---: | ---: | ---: |")
    other, *mine = map(statistics.median, times.values())
    for name, own, target in zip(("our defaults", "4 samples and culling"), mine, ("1.5", "")):
        print(f"| colour and metric depth, {name} | {own:.2f} | {other:.2f} | {other / own:.1f} | {target} |")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--run"]:
        run(*sys.argv[2:])
    else:
        main(sys.argv[1] if sys.argv[1:] else sys.executable)
