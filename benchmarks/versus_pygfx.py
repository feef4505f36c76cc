"""Scenes beside pygfx: a dense mesh, many objects, and a new process's first picture.

Both draw the same vertices at 1024x768 with three lights, per-pixel lighting, two-sided materials and no
antialiasing, and read the colours back.
The camera moves before each frame. Run it with no arguments.
"""

import math
import statistics
import subprocess
import sys
import time

import numpy as np

SIZE = 1024, 768
FOV = 40
LIGHTS = [(4, 6, 8), (-8, 2, 5), (0, -6, 6)]
ROUNDS = 11


def ball(steps):
    """Positions, which are the normals too, and 2 * steps² triangles."""
    down, around = np.meshgrid(np.linspace(0, np.pi, steps + 1), np.linspace(0, 2 * np.pi, steps + 1), indexing="ij")
    points = np.stack([np.sin(down) * np.cos(around), np.cos(down), -np.sin(down) * np.sin(around)], axis=-1)
    corner = (np.arange(steps)[:, None] * (steps + 1) + np.arange(steps)).reshape(-1, 1)
    faces = corner + np.array([0, steps + 1, steps + 2, 0, steps + 2, 1])
    return points.reshape(-1, 3).astype(np.float32), faces.reshape(-1, 3).astype(np.int32)


def one_ball(steps, hole=False):
    """A workload is a list of (mesh, position, scale, colour). We skip a solid's back faces, unless it has a hole."""
    points, faces = ball(steps)
    return [((points, faces[4 * steps * hole :]), (0, 0, 0), 1.0, (0.8, 0.3, 0.2))]


def many_balls(shared, unequal=False):
    random, mesh = np.random.default_rng(0), ball(8)
    places, colors = random.uniform(-1, 1, (2000, 3)).tolist(), random.uniform(0.2, 1, (2000, 3)).tolist()
    meshes = [mesh if shared else (mesh[0] * np.float32(1 + unequal * n / 1e5), mesh[1]) for n in range(2000)]
    return [(mesh, place, 0.03, tuple(color)) for mesh, place, color in zip(meshes, places, colors)]


def eye(frame):
    return 4 * math.sin(0.02 * frame), 0.5, 4 * math.cos(0.02 * frame)


def ours(workload):
    import wgpu_renderer as wr

    scene = wr.Scene(lights=[wr.Light(position, diffuse=0.5) for position in LIGHTS])
    meshes = {}
    for mesh, position, scale, color in workload:
        if id(mesh) not in meshes:
            meshes[id(mesh)] = wr.Mesh(*mesh, normals=mesh[0])
        scene.add(meshes[id(mesh)], wr.Material(diffuse=color, specular=0.3), position=position, scale=scale)
    renderer = wr.Renderer(*SIZE)

    def draw(frame):
        scene.camera = wr.Camera(eye=eye(frame), fov=FOV)
        return renderer.render(scene).color

    return draw


def theirs(workload):
    import pygfx as gfx
    from rendercanvas.offscreen import RenderCanvas

    scene = gfx.Scene()
    scene.add(gfx.AmbientLight())
    for position in LIGHTS:
        light = gfx.PointLight(intensity=1.5)
        light.local.position = position
        scene.add(light)
    geometries = {}
    for mesh, position, scale, color in workload:
        if id(mesh) not in geometries:
            geometries[id(mesh)] = gfx.Geometry(positions=mesh[0], normals=mesh[0], indices=mesh[1])
        thing = gfx.Mesh(geometries[id(mesh)], gfx.MeshPhongMaterial(color=color))
        thing.local.position, thing.local.scale = position, scale
        scene.add(thing)
    canvas = RenderCanvas(size=SIZE, pixel_ratio=1)
    renderer = gfx.WgpuRenderer(canvas, pixel_ratio=1, ppaa="none")
    camera = gfx.PerspectiveCamera(FOV, SIZE[0] / SIZE[1])
    # pygfx's angle is that of the mean of the width and the height.
    camera.fov = math.degrees(2 * math.atan(math.tan(math.radians(FOV / 2)) * sum(SIZE) / (2 * SIZE[1])))
    canvas.request_draw(lambda: renderer.render(scene, camera))

    def draw(frame):
        camera.local.position = eye(frame)
        camera.look_at((0, 0, 0))
        return np.asarray(canvas.draw())

    return draw


def coverage(picture):
    return float((picture != picture[0, 0]).any(axis=-1).mean())


def medians(runs, rounds):
    """Milliseconds. The two take turns, so that a busy moment costs both alike."""
    times = [[] for _ in runs]
    for frame in range(1, rounds + 1):
        for run, taken in zip(runs, times):
            start = time.perf_counter()
            run(frame)
            taken.append(time.perf_counter() - start)
    return [1000 * statistics.median(taken) for taken in times]


def frame_times(workload):
    runs = ours(workload), theirs(workload)
    covered = [coverage(run(0)) for run in runs]
    if not covered[0] or not math.isclose(*covered, rel_tol=0.03):
        sys.exit(f"the two pictures differ: they cover {covered[0]:.1%} and {covered[1]:.1%}")
    return medians(runs, ROUNDS)


def start_times():
    runs = [
        lambda _, side=side: subprocess.run([sys.executable, __file__, side], check=True, capture_output=True)
        for side in ("ours", "theirs")
    ]
    medians(runs, 1)  # fills the disk's and the driver's caches
    return medians(runs, 5)


def main():
    from wgpu_renderer.gpu.driver.device import adapter_info

    adapter = adapter_info()
    print(f"Adapter: {adapter['device']} ({adapter['backend_type']})\n")
    print("| work | ours, ms | pygfx, ms | ratio | target |\n| --- | ---: | ---: | ---: | ---: |")
    for name, measure, target in [
        ("1M triangles, Phong shading", lambda: frame_times(one_ball(708)), "2"),
        ("the same with a hole, so that back faces count", lambda: frame_times(one_ball(708, hole=True)), ""),
        ("2,000 objects with one mesh", lambda: frame_times(many_balls(shared=True)), "3"),
        ("2,000 objects, each with its own copy of it", lambda: frame_times(many_balls(shared=False)), "3"),
        ("2,000 objects, no two meshes equal", lambda: frame_times(many_balls(shared=False, unequal=True)), ""),
        ("a new process's first picture", start_times, "2"),
    ]:
        mine, other = measure()
        print(f"| {name} | {mine:.0f} | {other:.0f} | {other / mine:.1f} | {target} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:]:
        {"ours": ours, "theirs": theirs}[sys.argv[1]](one_ball(32))(0)
    else:
        main()
