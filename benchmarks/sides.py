"""How to start a PyOpenGL program on Mesa, and on each of our backends and recorders."""

import os
import statistics
import subprocess
import sys
from pathlib import Path

import numpy as np

PEER_VERSION = "4.0.0a8"  # as in peer.txt
PEER = Path(__file__).resolve().parents[1] / ".venv" / "peer" / "bin" / "python"
OURS = {
    "Vulkan": {"WGPU_BACKEND_TYPE": "Vulkan"},
    "OpenGL": {"WGPU_BACKEND_TYPE": "OpenGL"},
    "pure": {"WGPU_BACKEND_TYPE": "Vulkan", "WGPU_RENDERER_PURE_PYTHON": "1"},
}


def add_options(parser, sides):
    parser.add_argument("--mesa-python", default=PEER, help="an interpreter with peer.txt's packages (`make peer`)")
    described = "which of ours to time; pure is Vulkan without the compiled recorder"
    parser.add_argument("--sides", type=lambda text: text.split(","), default=sides, help=described)


def check(options):
    """Ends the run unless the sides are what the tables will call them."""
    from wgpu_renderer.opengl.recording.compiled import STATUS

    if unknown := set(options.sides) - OURS.keys():
        sys.exit(f"--sides takes {', '.join(OURS)}, not {', '.join(unknown)}")
    if STATUS != "compiled" and options.sides != ["pure"]:
        sys.exit(f"the recorder is {STATUS}; run tools/build_recorder.py")
    code = "import OpenGL, OpenGL_accelerate as other; print(OpenGL.__version__, other.__version__)"
    found = Path(options.mesa_python).exists() and subprocess.run(
        [options.mesa_python, "-c", code], capture_output=True
    )
    if not found or found.stdout.decode().split() != [PEER_VERSION] * 2:
        sys.exit(f"{options.mesa_python} lacks PyOpenGL {PEER_VERSION} with its accelerator; run `make peer`")


def start(side, arguments, mesa_python=PEER, **options):
    """`side` is "Mesa", one of OURS, or None for our default."""
    command, changes = [sys.executable, "-m", "wgpu_renderer", "run", "--headless"], OURS.get(side, {})
    if side == "Mesa":
        command = ["xvfb-run", "-a", "-s", "-screen 0 1920x1200x24", mesa_python]
        changes = {"GALLIUM_DRIVER": "llvmpipe", "LIBGL_ALWAYS_SOFTWARE": "1"}
    environment = os.environ | changes | {"SDL_AUDIODRIVER": "dummy", "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.Popen([*command, *map(str, arguments)], env=environment, **options)


def is_right(reference, picture):
    """At most 2% of the drawn pixels are more than 8 levels outside what Mesa has within one pixel."""
    if reference.shape != picture.shape:
        return False
    around = np.lib.stride_tricks.sliding_window_view(
        np.pad(reference, ((1, 1), (1, 1), (0, 0)), "edge"), (3, 3), (0, 1)
    )
    low, high = around.min(axis=(3, 4)).astype(int), around.max(axis=(3, 4)).astype(int)
    return ((picture < low - 8) | (picture > high + 8)).any(axis=2).sum() <= 0.02 * reference.any(axis=2).sum()


class Table:
    """Prints a row of times and ratios for each name, and then the means and the slowest."""

    def __init__(self, heading, sides):
        self.ratios = {side: {} for side in sides}
        print(f"| {heading} | Mesa, ms | " + " | ".join(f"{side}, ms | ratio" for side in sides) + " |")
        print("| --- |" + " ---: |" * (1 + 2 * len(sides)))

    def add(self, name, mesa_ms, ours):
        """`ours` has milliseconds and a ratio for each side, or a word that says why it has none."""
        cells = [name, f"{mesa_ms:.1f}"]
        for side, found in ours.items():
            cells += [found, ""] if isinstance(found, str) else [f"{found[0]:.1f}", f"{found[1]:.2f}"]
            self.ratios[side][name] = None if isinstance(found, str) else found[1]
        print("| " + " | ".join(cells) + " |", flush=True)

    def finish(self):
        """Whether every row has its ratios."""
        timed = [{name: ratio for name, ratio in each.items() if ratio} for each in self.ratios.values()]
        if all(timed):
            means = (f"of {len(each)} | {statistics.geometric_mean(each.values()):.2f}" for each in timed)
            print("| **geometric mean** | | " + " | ".join(means) + " |")
            slowest = (f"{min(each, key=each.get)} | {min(each.values()):.2f}" for each in timed)
            print("| **slowest** | | " + " | ".join(slowest) + " |")
        return all(all(each.values()) for each in self.ratios.values())
