"""Measures the teapot's control points and the polyhedra from freeglut, and asks GLU for its error strings.

Run it under xvfb-run.
"""

import json
import math
from pathlib import Path

import numpy as np
from OpenGL import GLU, GLUT

from measuring import normals_as_texture_coordinates, open_window, primitives

PACKAGE = Path(__file__).resolve().parent.parent / "wgpu_renderer"
TEAPOT_PATCHES = 32
FACE_CORNERS = {
    "Cube": 4, "Tetrahedron": 3, "Octahedron": 3, "Dodecahedron": 5, "Icosahedron": 3, "RhombicDodecahedron": 4,
}  # fmt: skip


def teapot_patches() -> list:
    """Each patch's texture coordinates are its parameters, so a least-squares fit finds its control points."""
    corners = np.array([rows for _, rows in primitives(lambda: GLUT.glutSolidTeapot(1), 2)])
    patches = []
    for rows in corners.reshape(TEAPOT_PATCHES, -1, 6):
        u, v = (
            np.stack([math.comb(3, i) * t**i * (1 - t) ** (3 - i) for i in range(4)], axis=1) for t in rows[:, 3:5].T
        )
        weights = (u[:, :, None] * v[:, None, :]).reshape(-1, 16)
        points = np.linalg.lstsq(weights, rows[:, :3], rcond=None)[0]
        assert np.abs(weights @ points - rows[:, :3]).max() < 1e-5
        patches.append((np.round(points * 2, 4) / 2 + 0).reshape(4, 4, 3).tolist())
    return patches


def faces(name: str) -> list:
    """For each face, which is a loop of lines: its normal (not all are of length 1), then its corners."""
    draw = getattr(GLUT, f"glutWire{name}")
    lines = primitives(lambda: draw(1) if name == "Cube" else draw(), 2)
    starts = np.array([rows[0] for _, rows in lines]).reshape(-1, FACE_CORNERS[name], 6)
    figures = np.concatenate([starts[:, :1, 3:], starts[:, :, :3]], axis=1)
    sizes = np.unique(np.abs(figures))
    least = sizes[np.searchsorted(sizes, np.abs(figures) - 1e-5)]  # equal figures, whatever rounding did to them
    return (np.round(np.sign(figures) * least, 6) + 0).tolist()


def write(path: Path, rows: list[str], brackets: str) -> None:
    path.write_text(f"{brackets[0]}\n" + ",\n".join(row.replace(" ", "") for row in rows) + f"\n{brackets[1]}\n")


def main() -> None:
    open_window()
    write(PACKAGE / "geometry" / "teapot.json", [json.dumps(patch) for patch in teapot_patches()], "[]")
    normals_as_texture_coordinates()
    polyhedra = [f'"{name}":{json.dumps(faces(name))}' for name in FACE_CORNERS]
    write(PACKAGE / "opengl" / "data" / "polyhedra.json", polyhedra, "{}")
    codes = (code for code in range(GLU.GLU_TESS_ERROR1, GLU.GLU_INVALID_OPERATION + 1) if GLU.gluErrorString(code))
    errors = {code: GLU.gluErrorString(code).decode() for code in codes}
    (PACKAGE / "opengl" / "data" / "glu_errors.json").write_text(json.dumps(errors, indent=0) + "\n")


if __name__ == "__main__":
    main()
