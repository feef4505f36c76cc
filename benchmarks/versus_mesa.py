"""One GLUT program on PyOpenGL with Mesa and on both of our backends, in turn. A wrong picture voids a time."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

WORKLOADS = ("immediate", "sprites", "plotted", "lists", "solids", "fill", "mesh")
OTHERS = ("probing", "video", "mixed", "turtle", "labels", "querying", "shards", "veils")
BACKENDS = ("Vulkan", "OpenGL")
TURNS = 30
PROGRAM = Path(__file__).parent / "programs" / "workloads.py"


def start(side, arguments):
    """`side` is "Mesa", a backend, or None for the default one."""
    command, environment = [sys.executable, "-m", "wgpu_renderer", "run", "--headless"], dict(os.environ)
    if side == "Mesa":
        command = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24", sys.executable]
        environment |= {"GALLIUM_DRIVER": "llvmpipe", "LIBGL_ALWAYS_SOFTWARE": "1"}
    elif side:
        environment["WGPU_BACKEND_TYPE"] = side
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    return subprocess.Popen([*command, PROGRAM, *map(str, arguments)], env=environment, **pipes)


def run_in_turns(runs, names, turns=TURNS):
    """The results of each (side, scale). A machine's speed drifts, so only times that lie close together compare."""
    with tempfile.TemporaryDirectory() as folder:
        outs = [Path(folder, f"{number}.npz") for number in range(len(runs))]
        programs = [start(side, [out, scale, turns, *names]) for (side, scale), out in zip(runs, outs)]
        ready = [program.stdout.readline() for program in programs]
        while all(ready):
            for number, program in enumerate(programs):
                program.stdin.write(b"\n")
                ready[number] = program.stdout.readline()
        for program in programs:
            program.communicate()
        if any(program.returncode for program in programs):
            sys.exit("a program failed")
        return [dict(np.load(out)) for out in outs]


def times_as_long(first, second, name):
    return np.median(first[f"{name}.seconds"] / second[f"{name}.seconds"])


def milliseconds(result, name):
    return np.median(result[f"{name}.seconds"]) * 1e3


def is_right(reference, picture):
    """At most 2% of the drawn pixels are more than 8 levels off."""
    return (np.abs(reference.astype(int) - picture) > 8).any(axis=2).sum() <= 0.02 * reference.any(axis=2).sum()


def main():
    names, sides = WORKLOADS + OTHERS, ("Mesa", *BACKENDS)
    results = dict(zip(sides, run_in_turns([(side, 1) for side in sides], names)))
    print(*(f"{side}: {bytes(results[side]['renderer']).decode()}" for side in sides), sep="\n", end="\n\n")
    print("| workload | Mesa, ms | " + " | ".join(f"{backend}, ms | ratio" for backend in BACKENDS) + " |")
    print("| --- |" + " ---: |" * 5)
    ratios = {backend: {} for backend in BACKENDS}
    for name in names:
        cells = [name, f"{milliseconds(results['Mesa'], name):.1f}"]
        for backend in BACKENDS:
            if not is_right(results["Mesa"][name], results[backend][name]):
                sys.exit(f"{name}: the picture on {backend} is not Mesa's")
            ratios[backend][name] = times_as_long(results["Mesa"], results[backend], name)
            cells += [f"{milliseconds(results[backend], name):.1f}", f"{ratios[backend][name]:.2f}"]
        print("| " + " | ".join(cells) + " |")
    means = (statistics.geometric_mean(ratios[backend][name] for name in WORKLOADS) for backend in BACKENDS)
    print("| geometric mean of the first seven | | " + " | ".join(f"| {mean:.2f}" for mean in means) + " |")


if __name__ == "__main__":
    main()
