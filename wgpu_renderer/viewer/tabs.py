"""The panel's tabs. Each shows its widgets, makes the edits, and returns the OpenGL calls for what it shows."""

from pathlib import Path
from typing import Any

from imgui_bundle import imgui

from ..geometry.shapes import Shape
from ..scene.content import MeshFile
from ..scene.drawing.painter import Painting
from ..scene.light import Light
from ..scene.node import Node
from . import widgets
from .editing import ancestry
from .gl_calls import GL_FILTERS, camera_calls, light_calls, material_calls, transform_calls
from .session import Session
from .widgets import Widget, choice, edited, slider


class Tabs:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._light = self._material = self._node = 0

    def choose(self, node: Node, painting: Painting) -> None:
        """Make this the object that is edited, and its first material the material."""
        placement = painting.placement
        self._node = placement.nodes.index(node)
        material = placement.materials[placement.owners.index(self._node)]
        self._material = next((at for at, each in enumerate(self._session.materials) if each is material), 0)

    def lights(self, painting: Painting) -> str:
        lights = self._session.scene.all_lights()
        if not lights:
            return "# the scene has no lights"
        self._light = choice("light", self._light, lights, lambda light: light.name)
        light = lights[self._light]
        fields: dict[str, Widget] = {"on": imgui.checkbox, "position": widgets.vector}
        changes = edited(light, fields | dict.fromkeys(("ambient", "diffuse", "specular"), widgets.color))
        is_directional, is_spot = not light.position[3], light.cutoff != 180
        if imgui.checkbox("directional", is_directional)[0]:
            changes["position"] = (*light.position[:3], float(is_directional))
        if not is_directional:
            imgui.same_line()
            if imgui.checkbox("spot", is_spot)[0]:
                changes["cutoff"] = 180 if is_spot else 30
            spot: dict[str, Widget] = {"direction": widgets.vector, "cutoff": slider(90), "exponent": slider(128)}
            changes |= edited(light, {"attenuation": widgets.factors} | (spot if is_spot else {}))
        self._change(light, changes)
        matrix = next((placed.matrix for placed in painting.placement.lights if placed.light is light), None)
        return light_calls(light, self._light, matrix)

    def materials(self, painting: Painting) -> str:
        materials = self._session.materials
        if not materials:
            return "# the scene has no materials"
        self._material = choice("material", self._material, materials, lambda material: material.name)
        material = materials[self._material]
        fields: dict[str, Widget] = dict.fromkeys(("ambient", "diffuse", "specular", "emission"), widgets.color)
        changes = edited(material, fields | {"shininess": slider(128), "opacity": slider(1)})
        if material.texture and (filtering := edited(material.texture, {"filter": widgets.one_of(list(GL_FILTERS))})):
            changes["texture"] = material.texture.replace(**filtering)
        if changes:
            with self._session.reporting():
                self._session.replace_material(material, material := material.replace(**changes))
        return material_calls(material)

    def camera(self, painting: Painting) -> str:
        session = self._session
        camera = session.camera.replace(target=session.camera.target or (0, 0, 0))
        changes = edited(camera, dict.fromkeys(("eye", "target", "up"), widgets.vector))
        imgui.separator()
        if imgui.checkbox("orthographic", camera.projection == "orthographic")[0]:
            with session.reporting():
                session.toggle_projection()
        if camera.projection == "orthographic":
            changes |= edited(camera.replace(height=2 * camera._half_height()), {"height": widgets.distance})
        elif camera.K is None:
            changes |= edited(camera, {"fov": slider(170, 1)})
        for plane in ("near", "far"):
            stated = getattr(camera, plane)
            used = getattr(painting.view, plane) if stated is None else stated
            moved, value = widgets.distance(plane, used)
            if imgui.checkbox(f"fit {plane} to the scene", stated is None)[0]:
                changes[plane] = used if stated is None else None
            elif moved:
                changes[plane] = value
        if changes:
            with session.reporting():
                session.set_camera(camera.replace(**changes))
        return camera_calls(painting.camera, painting.view, session.size, painting.placement.time)

    def objects(self, painting: Painting) -> str:
        nodes = list(self._session.scene.walk())
        if not nodes:
            return "# the scene has no objects"
        self._node = choice("object", self._node, nodes, _name_of)
        node = nodes[self._node]
        fields = {"position": widgets.vector, "rotation": widgets.angles, "scale": widgets.vector}
        self._change(node, edited(node, fields | {"visible": imgui.checkbox}))
        imgui.text_disabled("Click an object in the picture to choose it.")
        return transform_calls(ancestry(nodes, self._node), painting.placement.time)

    def _change(self, thing: Light | Node, changes: dict[str, Any]) -> None:
        if changes:
            with self._session.reporting():
                self._session.change(thing, changes)


def _name_of(node: Node) -> str:
    if node.name or node.label:
        return " ".join((node.name or getattr(node.label, "text", "")).split())
    if isinstance(node.mesh, MeshFile):
        return Path(str(node.mesh.file)).name
    return node.mesh.kind if isinstance(node.mesh, Shape) else "group" if node.mesh is None else "mesh"
