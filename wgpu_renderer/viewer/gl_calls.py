"""The PyOpenGL calls that give a scene's lights, materials, camera and transforms."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from ..geometry.transforms import Matrix4, unit
from ..scene.animation import Orbit, Spin
from ..scene.camera import Camera, View
from ..scene.checks import rgba
from ..scene.light import Light
from ..scene.material import Material
from ..scene.node import Node

_MOST_EXPONENT = 128.0
GL_FILTERS = {
    "nearest": "NEAREST",
    "linear": "LINEAR",
    "nearest-mipmap": "NEAREST_MIPMAP_NEAREST",
    "bilinear": "LINEAR_MIPMAP_NEAREST",
    "trilinear": "LINEAR_MIPMAP_LINEAR",
}


def light_calls(light: Light, index: int, matrix: Matrix4 | None = None) -> str:
    """`matrix` is where the light's orbit and its object have taken it."""
    matrix = np.eye(4) if matrix is None else matrix
    name = f"GL_LIGHT{index}" if index < 8 else f"GL_LIGHT0 + {index}"
    values: dict[str, float | Sequence[float]] = {
        "POSITION": (matrix @ light.position).tolist(),
        "AMBIENT": rgba(light.ambient),
        "DIFFUSE": rgba(light.diffuse),
        "SPECULAR": rgba(light.specular or light.diffuse),
    }
    if light.cutoff != 180:
        exponent = min(light.exponent, _MOST_EXPONENT)
        direction = (matrix[:3, :3] @ light.direction).tolist()
        values |= {"SPOT_DIRECTION": direction, "SPOT_CUTOFF": light.cutoff, "SPOT_EXPONENT": exponent}
    if light.position[3] and tuple(light.attenuation) != (1, 0, 0):
        values |= zip((f"{term}_ATTENUATION" for term in ("CONSTANT", "LINEAR", "QUADRATIC")), light.attenuation)
    when = "before" if light.fixed_to == "camera" else "after"
    switch = f"{'glEnable' if light.on else 'glDisable'}({name})"
    return "\n".join([f"# {when} gluLookAt", switch, *_calls("glLight", name, values)])


def material_calls(material: Material) -> str:
    if not material.lit:
        lines = ["glDisable(GL_LIGHTING)", f"glColor4f({_numbers(material._terms[4:8])})"]
    elif material.back is None:
        lines = [_face_calls(material, "GL_FRONT_AND_BACK")]
    else:
        lines = [_face_calls(material, "GL_FRONT"), _face_calls(material.back, "GL_BACK")]
    if material.texture is not None:
        name = GL_FILTERS[material.texture.filter]
        for kind, value in (("MIN", name), ("MAG", name.partition("_")[0])):
            lines.append(f"glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_{kind}_FILTER, GL_{value})")
    return "\n".join(lines)


def camera_calls(camera: Camera, view: View, size: tuple[int, int], time: float) -> str:
    used = camera._as_used(view, size, time)
    up = used.up
    if np.linalg.norm(np.cross(unit(up), view.matrix[2, :3])) < 1e-3:  # gluLookAt cannot look along its up
        up = view.matrix[1, :3].tolist()
    lines = [
        f"glViewport(0, 0, {size[0]}, {size[1]})",
        "glMatrixMode(GL_PROJECTION)",
        "glLoadIdentity()",
        _projection_call(used, view, size),
        "glMatrixMode(GL_MODELVIEW)",
        "glLoadIdentity()",
        f"gluLookAt({_numbers(used.eye or ())},  # eye",
        f"          {_numbers(used.target or (0, 0, 0))},  # target",
        f"          {_numbers(up)})  # up",
    ]
    return "\n".join(lines)


def _projection_call(camera: Camera, view: View, size: tuple[int, int]) -> str:
    matrix, planes = view.projection, f"{view.near:.6g}, {view.far:.6g}"
    if camera.projection == "orthographic":
        right, top = 1 / matrix.diagonal()[:2]
        return f"glOrtho({_numbers((-right, right, -top, top))}, {planes})"
    if camera.K is None:
        return f"gluPerspective({camera.fov:.6g}, {size[0]} / {size[1]}, {planes})"
    if matrix[0, 1]:  # skewed pixels
        return _matrix_call(matrix)
    edges = [view.near * (matrix[axis, 2] + side) / matrix[axis, axis] for axis in (0, 1) for side in (-1, 1)]
    return f"glFrustum({_numbers(edges)}, {planes})"


def transform_calls(chain: Sequence[Node], time: float) -> str:
    """For the last of the nodes, each of which is the parent of the next."""
    lines, whole = ["# after gluLookAt", "glPushMatrix()"], np.eye(4)
    for node in chain:
        calls, whole = _node_calls(node, time), whole @ node.transform(time)
        if calls and len(chain) > 1:
            lines.append("# the object itself" if node is chain[-1] else "# a group that holds it")
        lines += calls
    linear = whole[:3, :3]
    if not np.allclose(linear @ linear.T, np.eye(3)):
        lines.append("glEnable(GL_NORMALIZE)  # scaling changes the length of normals")
    if np.linalg.det(linear) < 0:
        lines.append("glFrontFace(GL_CW)  # a mirror turns the winding round")
    return "\n".join([*lines, "# draw it here", "glPopMatrix()"])


def _node_calls(node: Node, time: float) -> list[str]:
    """The last call is the first to move a point."""
    calls = _turn_calls(node.orbit, time) + _translation_calls(node.position)
    if node.quaternion is not None:
        *axis, w = unit(node.quaternion)
        calls += _rotation_calls(math.degrees(2 * math.atan2(math.hypot(*axis), w)) * any(axis), unit(axis))
    if len(node.rotation) == 4:
        calls += _rotation_calls(node.rotation[0], node.rotation[1:])
    else:
        calls += [call for index in (2, 1, 0) for call in _rotation_calls(node.rotation[index], np.eye(3)[index])]
    calls += _turn_calls(node.spin, time)
    if node.scale != (1, 1, 1):
        calls.append(f"glScalef({_numbers(np.broadcast_to(node.scale, 3), tidy=False)})")
    return calls if node.matrix is None else [*calls, _matrix_call(np.array(node.matrix))]


def _turn_calls(turn: Spin | Orbit | None, time: float) -> list[str]:
    if turn is None:
        return []
    center = np.array(getattr(turn, "center", (0, 0, 0)))
    rotation = f"glRotatef({turn.speed * time % 360:.6g}, {_numbers(turn.axis)})  # {turn.speed:g} degrees a second"
    return [*_translation_calls(center), rotation, *_translation_calls(-center)]


def _translation_calls(offset: Iterable[float]) -> list[str]:
    return [f"glTranslatef({_numbers(offset)})"] * any(offset)


def _rotation_calls(angle: float, axis: Iterable[float]) -> list[str]:
    return [f"glRotatef({angle:.6g}, {_numbers(axis)})"] * bool(angle)


def _matrix_call(matrix: Matrix4) -> str:
    columns = f",\n{'':15}".join(_numbers(column, tidy=False) for column in matrix.T)
    return f"glMultMatrixf(({columns}))  # column by column"


def _numbers(values: Iterable[float], tidy: bool = True) -> str:
    """`tidy` writes 0 for what rounding has left of one."""
    values = list(values)
    least = 1e-9 * max(map(abs, values)) * tidy
    return ", ".join(f"{value if abs(value) > least else 0:.6g}" for value in values)


def _face_calls(material: Material, face: str) -> str:
    *diffuse, alpha = rgba(material.diffuse)
    values: dict[str, float | Sequence[float]] = {
        "AMBIENT": rgba(material.ambient or diffuse),
        "DIFFUSE": (*diffuse, alpha * material.opacity),
        "SPECULAR": rgba(material.specular),
        "EMISSION": rgba(material.emission),
        "SHININESS": min(material.shininess, _MOST_EXPONENT),
    }
    return "\n".join(_calls("glMaterial", face, values))


def _calls(function: str, subject: str, values: dict[str, float | Sequence[float]]) -> list[str]:
    return [
        f"{function}fv({subject}, GL_{name}, ({', '.join(f'{number:.4g}' for number in value)}))"
        if isinstance(value, Sequence)
        else f"{function}f({subject}, GL_{name}, {value:.4g})"
        for name, value in values.items()
    ]
