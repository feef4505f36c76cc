"""Draws the guide's pictures anew: python docs/make_guide.py [FOLDER]

Each picture shows a step's command on the left, and on the right what its change makes of that.
"""

import sys
import tempfile
from pathlib import Path

from make_gallery import program_picture, save_sheet
from PIL import Image

import wgpu_renderer as wr
from wgpu_renderer.resources import SCENES
from wgpu_renderer.scene.depth import depth_picture
from wgpu_renderer.state.look import Look
from wgpu_renderer.viewer.session import Session
from wgpu_renderer.viewer.viewer import Viewer

SIZE = 360, 270
PROGRAMS = SCENES / "programs"


def frame(scene, term=None, **look):
    with wr.Renderer(*SIZE) as renderer:
        return renderer._render(wr.load(scene) if isinstance(scene, str) else scene, 0.0, None, look, term)


def picture(scene, term=None, **look):
    return Image.fromarray(frame(scene, term, **look).color)


def changed(name, part, **changes):
    """A bundled scene with an edit that the viewer's panel can make. `part` finds the light or the camera."""
    scene = wr.load(name)
    for field, value in changes.items():
        setattr(part(scene), field, value)
    return scene


def sphere_with(**changes):
    scene = wr.load("lit-sphere")
    scene.objects[0].material = scene.objects[0].material.replace(**changes)
    return scene


def term_step(term, caption, scene):
    return {f"{term} alone": picture("lit-sphere", term), "all terms": picture("lit-sphere"), caption: picture(scene)}


def edited_program_picture(name, old, new):
    text = (PROGRAMS / name).read_text(encoding="utf-8")
    assert old in text, f"{name} no longer has {old}"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(text.replace(old, new), encoding="utf-8")
        return program_picture((), Path(folder, name))


def steps():
    yield "culling", {f"culling {cull}": picture("culling", cull=cull) for cull in ("none", "back")}
    room = frame("room", visibility="depth")
    yield "depth", {"colours": Image.fromarray(room.color), "depths": Image.fromarray(depth_picture(room.depth))}
    farther = changed("z-fighting", lambda scene: scene.camera, near=1)
    yield "offset", {"near 0.02": picture("z-fighting"), "near 1": picture(farther)}
    yield "bsp", {f"visibility {way}": picture("triangle-cycle", visibility=way) for way in ("painter", "bsp")}
    ways = ("submitted", "sorted")
    yield "blending", {f"transparency {way}": picture("blend-order", transparency=way) for way in ways}
    yield "emission", term_step("emission", "emission 0, 0.4, 0", sphere_with(emission=(0, 0.4, 0)))
    brighter = changed("lit-sphere", lambda scene: scene.lights[0], ambient=0.5)
    yield "ambient", term_step("ambient", "the light's ambient 0.5", brighter)
    moved = changed("lit-sphere", lambda scene: scene.lights[0], position=(3, 1, 1.2, 0))
    yield "diffuse", term_step("diffuse", "position 3, 1, 1.2", moved)
    yield "specular", term_step("specular", "shininess 8", sphere_with(shininess=8))
    softer = changed("spotlights", lambda scene: scene.all_lights()[1], exponent=40)
    yield "spot", {"exponent 0": picture("spotlights"), "the red light's exponent 40": picture(softer)}
    yield "shading", {"shading mixed": picture("shading"), "shading flat": picture("shading", shading="flat")}
    filtered = wr.load("texture-filters")
    strip = filtered.objects[0]
    strip.material = strip.material.replace(texture=strip.material.texture.replace(filter="trilinear"))
    yield "textures", {"as it opens": picture("texture-filters"), "the left strip trilinear": picture(filtered)}
    program = PROGRAMS / "gouraud_and_phong.py"
    keys = {"Phong shader": (), "Gouraud shader": ("--frames", "2", "--keys", "g")}
    yield "shaders", {caption: program_picture(options, program) for caption, options in keys.items()}
    acne = edited_program_picture("shadow_map.py", "glPolygonOffset(2.5, 8)", "glPolygonOffset(0, 0)")
    yield "shadow-map", {"offset 2.5, 8": program_picture((), PROGRAMS / "shadow_map.py"), "offset 0, 0": acne}


def viewer_picture():
    """The window with the panel's Camera tab open, for the viewer's page."""
    from rendercanvas.offscreen import RenderCanvas

    canvas = RenderCanvas(size=(600, 510))
    viewer = Viewer(Session("sphere-in-box", Look(), print), canvas)
    viewer.toggle_panel()
    on_tab = {"x": 765.0, "y": 41.0, "button": 1, "modifiers": ()}
    for kind, buttons in (("pointer_move", ()), ("pointer_down", (1,)), ("pointer_up", ())):
        viewer.handle({"event_type": kind, "buttons": buttons, **on_tab})
        for _ in range(3):
            pixels = canvas.draw()
    assert "gluLookAt(" in viewer.panel.calls
    return wr.Frame(pixels, None)


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name, pictures in steps():
        width = SIZE[0] if len(pictures) == 2 else SIZE[0] * 2 // 3
        save_sheet(folder / f"guide-{name}.webp", pictures, len(pictures), width)
    viewer_picture().save(folder / "viewer.webp")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "images")
