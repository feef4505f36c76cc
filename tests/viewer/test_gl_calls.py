"""The calls that the panel shows, run as a PyOpenGL program, draw the scene's picture."""

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer import gl, glu
from wgpu_renderer.scene.bundled import bundled_scenes
from wgpu_renderer.scene.drawing.painter import Memory, paint
from wgpu_renderer.state.look import Look
from wgpu_renderer.viewer import navigation
from wgpu_renderer.viewer.editing import ancestry, materials_in
from wgpu_renderer.viewer.gl_calls import camera_calls, light_calls, material_calls, transform_calls
from wgpu_renderer.viewer.outside import frustum_corners

SIZE, TIME = (96, 72), 0.8
POSE = wr.Camera(eye=(1, 2, 7)).pose()
CAMERAS = {
    "framed": wr.Camera(),
    "planes": wr.Camera(eye=(1, 2, 7), target=(0.3, 0, 0), fov=35, near=6.5, far=8),
    "orthographic": wr.Camera(eye=(6, 2, 1), up=(0, 0, 1), projection="orthographic", height=5),
    "top": wr.Camera(side="top"),
    "orbiting": wr.Camera(eye=(0, 2, 7), orbit={"speed": 50, "axis": (1, 2, 0), "center": (1, 0, 0)}),
    "calibrated": wr.Camera.from_intrinsics([[90, 0, 40], [0, 110, 30], [0, 0, 1]], SIZE, POSE),
    "skewed": wr.Camera.from_intrinsics([[90, 20, 40], [0, 110, 30], [0, 0, 1]], SIZE, POSE),
}
TRANSFORMS = [
    {"rotation": (20, 30, 40), "position": (0.5, 0, -0.3), "scale": (1, 1.5, 0.7)},
    {"rotation": (50, 1, 2, 3), "quaternion": (0.3, 0.1, -0.4, 0.8), "scale": (-1, 1, 1)},
    {"spin": {"speed": 70, "axis": (1, 0, 1)}, "orbit": {"speed": 40, "center": (1, 0, 0)}, "rotation": (30, 0, 0)},
    {"matrix": [[1, 0.4, 0, 0.2], [0, 1, 0.3, 0], [0, 0, 1, -0.5], [0, 0, 0, 1]], "quaternion": (0, 0, 0, 1)},
]


def painting_of(scene, size=SIZE):
    return paint(scene, size, TIME, scene.camera, Look(), Memory())


@pytest.mark.parametrize(("index", "camera"), list(enumerate(CAMERAS.values())), ids=CAMERAS)
def test_the_calls_draw_the_same_picture(gpu, index, camera):
    mesh, material = wr.shapes.torus(slices=16, sides=8), wr.materials.BRASS
    scene = wr.Scene(camera=camera, lights=[], background=0, shading="gouraud", local_viewer=False, sides="one")
    scene.cull = "back"
    group = scene.add(position=(0, 0.3, 0), rotation=(0, 25, 10), lights=[wr.Light((1, 3, 4), orbit=30)])
    group.add()
    group.add(mesh, material, **TRANSFORMS[index % len(TRANSFORMS)])
    painting = painting_of(scene)
    (placed,) = painting.placement.lights
    program = [
        "for switch in GL_DEPTH_TEST, GL_LIGHTING, GL_CULL_FACE: glEnable(switch)",
        "glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)",
        camera_calls(painting.camera, painting.view, SIZE, TIME),
        light_calls(placed.light, 0, placed.matrix),
        material_calls(material),
        transform_calls(ancestry(list(scene.walk()), 2), TIME).replace("# draw it here", "draw()"),
    ]

    def draw():
        gl.glBegin(gl.GL_TRIANGLES)
        for vertex in mesh.faces.ravel():
            gl.glNormal3fv(mesh.normals[vertex])
            gl.glVertex3fv(mesh.positions[vertex])
        gl.glEnd()

    with wr.offscreen(*SIZE) as context:
        exec("\n".join(program), vars(gl) | vars(glu) | {"draw": draw})
        drawn = context.capture()
    frame = wr.Renderer(*SIZE).render(scene, TIME)
    assert (frame.depth < 1).sum() > 100
    assert (np.abs(drawn.color.astype(int) - frame.color)[..., :3] > 1).any(axis=2).sum() <= 2
    assert (np.abs(drawn.depth - frame.depth) > 1e-3).sum() <= 2


@pytest.mark.parametrize("name", bundled_scenes())
def test_the_calls_of_the_bundled_scenes_fit_the_panel(name):
    scene = wr.load(name)
    camera, nodes = navigation.orbited(scene.camera, 33, 7), list(scene.walk())
    calls = [camera_calls(camera, camera.view(scene.bounds(), 4 / 3), (800, 600), TIME)]
    calls += [material_calls(material) for material in materials_in(scene)]
    calls += [light_calls(light, index) for index, light in enumerate(scene.all_lights())]
    calls += [transform_calls(ancestry(nodes, index), TIME) for index in range(len(nodes))]
    assert [line for line in "\n".join(calls).splitlines() if len(line) > 80] == []


def test_the_calls_of_an_unlit_textured_material(gpu):
    material = wr.Material(lit=False, diffuse=(1, 0.5, 0), texture={"image": [[0, 255]], "filter": "bilinear"})
    with wr.offscreen(8, 8):
        exec(material_calls(material), vars(gl).copy())
        assert list(gl.glGetFloatv(gl.GL_CURRENT_COLOR)) == [1, 0.5, 0, 1]
        assert gl.glGetTexParameteriv(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER) == gl.GL_LINEAR_MIPMAP_NEAREST


def test_the_frustum_s_corners():
    scene = wr.Scene(camera=wr.Camera(eye=(0, 0, 5), fov=90, near=1, far=9))
    corners = frustum_corners(painting_of(scene, (200, 100)), 2)
    assert corners == pytest.approx(np.array([(-4, -2, 3), (4, -2, 3), (4, 2, 3), (-4, 2, 3)]))
