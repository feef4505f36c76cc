"""Draws the README's gallery anew: python docs/make_gallery.py [FOLDER]"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

import wgpu_renderer as wr
from wgpu_renderer.output import writing
from wgpu_renderer.resources import SCENES

SHOWN = ("lighting-models", "toon", "gooch", "shadows", "crossing-glass", "outlines")
PROGRAM = "spotlight.py"
UPGRADES = ((), ("--shading", "phong", "--samples", "4"))
GAP, CAPTION = 6, 30
PAPER, INK = (24, 26, 31), (222, 225, 232)


def scene_picture(name):
    with wr.Renderer(800, 600, samples=4) as renderer:
        return Image.fromarray(renderer.render(wr.load(name)).color)


def program_picture(options, program=SCENES / "programs" / PROGRAM):
    with tempfile.TemporaryDirectory() as folder:
        capture = Path(folder, "capture.png")
        run = ["run", "--headless", "--frames", "1", "--capture", capture, *options, program]
        subprocess.run([sys.executable, "-m", "wgpu_renderer", *run], check=True)
        with Image.open(capture) as picture:
            return picture.copy()


def save_sheet(path, pictures, columns, width):
    """`pictures` are 4:3, by their captions. Each is made `width` wide."""
    height = width * 3 // 4
    sheet = Image.new("RGB", (columns * (width + GAP) - GAP, -(-len(pictures) // columns) * (height + CAPTION)), PAPER)
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(17)
    for place, (caption, picture) in enumerate(pictures.items()):
        x, y = place % columns * (width + GAP), place // columns * (height + CAPTION)
        sheet.paste(picture.convert("RGB").resize((width, height), Image.Resampling.LANCZOS), (x, y))
        pen.text((x + width / 2, y + height + CAPTION / 2), caption, INK, font, anchor="mm")
    with writing(path) as file:
        sheet.save(file, path.suffix[1:], optimize=True, quality=88)
    print(path)


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    save_sheet(folder / "gallery.png", {name: scene_picture(name) for name in SHOWN}, 3, 398)
    runs = {" ".join(("run", *options, PROGRAM)): program_picture(options) for options in UPGRADES}
    save_sheet(folder / "gallery-glut.png", runs, 2, 600)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "images")
