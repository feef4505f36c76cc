"""Each transparency and visibility method's error and time on the bundled scenes, and the time to build BSP trees.

With --write it also puts the tables and pictures into docs/transparency.md and docs/images/.
"""

import argparse
import re
import statistics
import sys
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

import wgpu_renderer as wr
from wgpu_renderer.gpu.driver.device import adapter_info

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests" / "helpers"))

import bsp_meshes  # noqa: E402

SIZE, PANEL, CAPTION = (640, 480), (240, 180), 24
ROUNDS = 9
LEVELS = 2  # a pixel is wrong if a channel is further off than this

# The first method of each is the reference.
COMPARISONS = {
    "transparency": (
        ["exact", "bsp", "sorted", "weighted", "submitted"],
        ["crossing-glass", "nested-glass", "blend-order"],
    ),
    "visibility": (["depth", "z-fill", "bsp", "painter"], ["triangle-cycle", "room"]),
}
MESHES = {
    "sphere": lambda: bsp_meshes.sphere(10_000),
    "geodesic ellipsoid": lambda: bsp_meshes.geodesic(20_000),
    "torus": lambda: bsp_meshes.torus(10_000),
    "teapot": wr.shapes.teapot,
    "random soup": lambda: bsp_meshes.soup(10_000),
    "large sphere": lambda: bsp_meshes.sphere(100_000),
}


def timed(function, *arguments, **keywords):
    start = time.perf_counter()
    return function(*arguments, **keywords), time.perf_counter() - start


def table(heads, rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [heads, ["---"] * len(heads), *rows])


def method_rows(choice, methods, names):
    for name in names:
        scene, reference, reference_seconds = wr.load(name).replace(labels=False), None, None
        for method in methods:
            with wr.Renderer(*SIZE, samples=1, **{choice: method}) as renderer:
                color = renderer.render(scene).color.astype(int)
                seconds = statistics.median(timed(renderer.render, scene, (n + 1) / 30)[1] for n in range(ROUNDS))
            if reference is None:
                reference, reference_seconds = color, seconds
            errors = np.abs(color - reference).max(axis=2)
            figures = f"{(errors > LEVELS).sum():,}", f"{errors.mean():.2f}", f"{seconds * 1e3:.1f}"
            yield f"`{name}`" * (method == methods[0]), f"`{method}`", *figures, f"{seconds / reference_seconds:.2f}"


def tree_rows():
    for name, make in MESHES.items():
        mesh = make()
        tree, seconds = timed(wr.BspTree, mesh)
        walk = statistics.median(timed(tree.order, (n, 2, 3))[1] for n in range(ROUNDS))
        yield name, f"{len(mesh.faces):,}", f"{len(tree.sources):,}", tree.depth, f"{seconds:.1f}", f"{walk * 1e3:.1f}"


def write_strip(name, choice, methods):
    """The scene by each method, side by side."""
    strip = Image.new("RGB", (PANEL[0] * len(methods), PANEL[1] + CAPTION), "white")
    scene, font = wr.load(name), ImageFont.load_default(15)
    with wr.Renderer(*PANEL) as renderer:
        for place, method in enumerate(methods):
            strip.paste(Image.fromarray(renderer.render(scene, **{choice: method}).color), (place * PANEL[0], 0))
            middle = (place + 0.5) * PANEL[0], PANEL[1] + CAPTION / 2
            ImageDraw.Draw(strip).text(middle, method, "black", font, anchor="mm")
    strip.save(ROOT / "docs" / "images" / f"methods-{name}.png", optimize=True)


def write_tables(tables):
    page = ROOT / "docs" / "transparency.md"
    text = page.read_text(encoding="utf-8")
    for name, content in tables.items():
        before, _, after = re.split(rf"(?s)(<!-- {name} -->.*?<!-- end -->)", text)
        text = f"{before}<!-- {name} -->\n{content}\n<!-- end -->{after}"
    page.write_text(text, encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true")
    write = parser.parse_args().write
    heads = ["scene", "method", "wrong pixels", "mean error", "ms a frame", "against the first"]
    tables = {"adapter": "Measured on {device}, through {backend_type}.".format(**adapter_info())}
    tables |= {choice: table(heads, method_rows(choice, *cases)) for choice, cases in COMPARISONS.items()}
    tables["trees"] = table(["mesh", "triangles", "after cuts", "depth", "s to build", "ms to order"], tree_rows())
    print(*tables.values(), sep="\n\n")
    if write:
        (ROOT / "docs" / "images").mkdir(exist_ok=True)
        for choice, (methods, names) in COMPARISONS.items():
            for name in names:
                write_strip(name, choice, methods)
        write_tables(tables)


if __name__ == "__main__":
    main()
