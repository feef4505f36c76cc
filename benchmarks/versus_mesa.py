"""One GLUT program on PyOpenGL with Mesa and on both of our backends, in turn. A wrong picture voids a time."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

WORKLOADS = ("immediate", "sprites", "plotted", "lists", "solids", "fill", "mesh")
OTHERS = ("probing", "video", "mixed", "turtle", "labels", "querying")
BACKENDS = ("Vulkan", "OpenGL")
ROUNDS = 5
PROGRAM = Path(__file__).parent / "programs" / "workloads.py"


def run(side, names, scale=1):
    """`side` is "Mesa", a backend, or None for the default one."""
    command, environment = [sys.executable, "-m", "wgpu_renderer", "run", "--headless"], dict(os.environ)
    if side == "Mesa":
        command = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24", sys.executable]
        environment |= {"GALLIUM_DRIVER": "llvmpipe", "LIBGL_ALWAYS_SOFTWARE": "1"}
    elif side:
        environment["WGPU_BACKEND_TYPE"] = side
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out.npz")
        subprocess.run([*command, PROGRAM, out, str(scale), *names], env=environment, check=True)
        return dict(np.load(out))


def is_right(reference, picture):
    """At most 2% of the drawn pixels are more than 8 levels off."""
    return (np.abs(reference.astype(int) - picture) > 8).any(axis=2).sum() <= 0.02 * reference.any(axis=2).sum()


def main():
    names, sides = WORKLOADS + OTHERS, ("Mesa", *BACKENDS)
    rounds = [{side: run(side, names) for side in sides} for _ in range(ROUNDS)]
    print(*(f"{side}: {bytes(rounds[0][side]['renderer']).decode()}" for side in sides), sep="\n", end="\n\n")
    print("| workload | Mesa, ms | " + " | ".join(f"{backend}, ms | ratio" for backend in BACKENDS) + " |")
    print("| --- |" + " ---: |" * 5)
    ratios = {backend: {} for backend in BACKENDS}
    for name in names:
        best = {side: min(float(each[side][f"{name}.seconds"]) for each in rounds) for side in sides}
        cells = [name, f"{best['Mesa'] * 1e3:.1f}"]
        for backend in BACKENDS:
            if not is_right(rounds[0]["Mesa"][name], rounds[0][backend][name]):
                sys.exit(f"{name}: the picture on {backend} is not Mesa's")
            ratios[backend][name] = best["Mesa"] / best[backend]
            cells += [f"{best[backend] * 1e3:.1f}", f"{ratios[backend][name]:.2f}"]
        print("| " + " | ".join(cells) + " |")
    means = (statistics.geometric_mean(ratios[backend][name] for name in WORKLOADS) for backend in BACKENDS)
    print("| geometric mean of the first seven | | " + " | ".join(f"| {mean:.2f}" for mean in means) + " |")


if __name__ == "__main__":
    main()
