"""Crossing glass spheres at 1024x768 beside VTK's depth peeling, and at ten times the load.

Both draw the same triangles, lit at each pixel, with both faces and no antialiasing, and read the colours back. The
camera moves before each frame. Each case has its own process, whose peak memory includes a software driver's buffers.
Run it with no arguments; without a display, VTK is started through xvfb-run.
"""

import json
import math
import os
import resource
import statistics
import subprocess
import sys
import time

import numpy as np

WIDTH, HEIGHT, FOV, DISTANCE = 1024, 768, 40, 5
BACKGROUND = (0.1, 0.1, 0.2)
ROUNDS = 7

# Method, spheres, radius. The first is the peer.
CASES = [
    ("VTK, 100 peels", 16, 1),
    ("exact", 16, 1),
    ("weighted", 16, 1),
    ("submitted", 16, 1),
    ("exact", 160, 1),
    ("exact", 16, 0.1**0.5),
    ("exact", 1, 0.1),
    ("submitted", 1, 0.1),
]


def spheres(count):
    """Centres and colours. More spheres are fainter, so that every layer still shows."""
    random = np.random.default_rng(1)
    alphas = np.full((count, 1), 0.3 * min(16 / count, 1))
    return random.uniform(-0.9, 0.9, (count, 3)).tolist(), np.hstack([random.random((count, 3)), alphas]).tolist()


def eye(frame):
    return DISTANCE * math.sin(0.02 * frame), 0, DISTANCE * math.cos(0.02 * frame)


def fragments(count, radius):
    """In the first frame: two for each ray that meets a sphere."""
    y, x = (np.mgrid[:HEIGHT, :WIDTH] - np.reshape([HEIGHT - 1, WIDTH - 1], (2, 1, 1)) / 2) / HEIGHT
    rays = np.dstack([x, y, np.full_like(x, -0.5 / math.tan(math.radians(FOV / 2)))])
    rays /= np.linalg.norm(rays, axis=2, keepdims=True)
    return sum(2 * int((c @ c - (rays @ c) ** 2 < radius**2).sum()) for c in np.subtract(spheres(count)[0], eye(0)))


def ours(method, count, radius):
    import wgpu_renderer as wr

    scene = wr.Scene(lights=[wr.Light((1, 1, 1, 0))], background=BACKGROUND, transparency=method)
    mesh = wr.shapes.sphere(radius)
    for centre, color in zip(*spheres(count)):
        scene.add(mesh, wr.Material(diffuse=color, depth_write=False), position=centre)
    renderer = wr.Renderer(WIDTH, HEIGHT)
    return lambda frame: renderer.render(scene, camera=wr.Camera(eye=eye(frame), fov=FOV)).color


def theirs(count, radius):
    import vtk
    from vtk.util import numpy_support

    import wgpu_renderer as wr

    mesh, data, points, cells = wr.shapes.sphere(radius), vtk.vtkPolyData(), vtk.vtkPoints(), vtk.vtkCellArray()
    points.SetData(numpy_support.numpy_to_vtk(mesh.positions, deep=True))
    cells.SetData(3, numpy_support.numpy_to_vtkIdTypeArray(mesh.faces.astype(np.int64).ravel(), deep=True))
    data.SetPoints(points)
    data.SetPolys(cells)
    data.GetPointData().SetNormals(numpy_support.numpy_to_vtk(mesh.normals, deep=True))
    mapper = vtk.vtkPolyDataMapper()
    mapper.SetInputData(data)

    renderer = vtk.vtkRenderer(background=BACKGROUND, use_depth_peeling=True, maximum_number_of_peels=100)
    renderer.SetOcclusionRatio(0)
    renderer.AddLight(vtk.vtkLight(position=(1, 1, 1)))
    for centre, color in zip(*spheres(count)):
        actor = vtk.vtkActor(mapper=mapper, position=centre)
        actor.GetProperty().SetColor(color[:3])
        actor.GetProperty().SetOpacity(color[3])
        renderer.AddActor(actor)
    window = vtk.vtkRenderWindow(size=(WIDTH, HEIGHT), off_screen_rendering=True, alpha_bit_planes=True)
    window.SetMultiSamples(0)
    window.AddRenderer(renderer)
    renderer.GetActiveCamera().SetViewAngle(FOV)

    def draw(frame):
        renderer.GetActiveCamera().SetPosition(eye(frame))
        renderer.ResetCameraClippingRange()
        window.Render()
        assert renderer.GetLastRenderingUsedDepthPeeling()
        pixels = vtk.vtkUnsignedCharArray()
        window.GetRGBACharPixelData(0, 0, WIDTH - 1, HEIGHT - 1, 0, pixels, 0)
        return numpy_support.vtk_to_numpy(pixels).reshape(HEIGHT, WIDTH, 4)[::-1]

    return draw


def measure(method, count, radius):
    """The median milliseconds of a frame after the first, and the process's peak MiB."""
    draw = theirs(count, radius) if method.startswith("VTK") else ours(method, count, radius)
    assert np.ptp(draw(0)[..., 0]) > 20, "the picture is empty"
    times = []
    for frame in range(1, ROUNDS + 1):
        start = time.perf_counter()
        draw(frame)
        times.append(time.perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return 1000 * statistics.median(times), peak / (1 << 20 if sys.platform == "darwin" else 1 << 10)


def main():
    from wgpu_renderer.gpu.driver.device import adapter_info

    print("Adapter: {device}, {backend_type}\n".format(**adapter_info()))
    print("| method | spheres | fragments | ms | ns a fragment | peak MiB | times as fast as VTK |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    peer = None
    for index, (method, count, radius) in enumerate(CASES):
        needs_display = index == 0 and sys.platform == "linux" and not os.environ.get("DISPLAY")
        command = ["xvfb-run", "-a"] * needs_display + [sys.executable, __file__, str(index)]
        output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        milliseconds, peak = json.loads(output.splitlines()[-1])
        peer = peer or milliseconds
        load = fragments(count, radius)
        ratio = f"{peer / milliseconds:.1f}" if (count, radius) == CASES[0][1:] else ""
        figures = f"{load:,} | {milliseconds:.1f} | {1e6 * milliseconds / load:.0f} | {peak:.0f} | {ratio}"
        print(f"| {method} | {count} of radius {radius:.2g} | {figures} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(measure(*CASES[int(sys.argv[1])])))
    else:
        main()
