"""One GLUT program on PyOpenGL with Mesa and on ours, in turn. A wrong picture voids a time."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import sides

# The first of these are the ones that scaling.py runs at ten times their size.
SCALED = ("immediate", "sprites", "plotted", "lists", "solids", "fill", "mesh")
WORKLOADS = (
    *SCALED, "small", "cartoon", "switching", "arrays", "captions", "wires", "spheres",
    "turtle", "mixed", "labels", "shards", "veils", "video", "querying", "probing",
    "uniforms", "phong", "instances", "blur",
)  # fmt: skip
PROGRAM = Path(__file__).parent / "programs" / "workloads.py"


def run_in_turns(runs, names, turns, mesa_python=sides.PEER):
    """The results of each (side, scale). A machine's speed drifts, so only times that lie close together compare."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with tempfile.TemporaryDirectory() as folder:
        outs = [Path(folder, f"{number}.npz") for number in range(len(runs))]
        programs = [
            sides.start(side, [PROGRAM, out, scale, turns, *names], mesa_python, **pipes)
            for (side, scale), out in zip(runs, outs)
        ]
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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="WORKLOAD", help=f"default: all of {', '.join(WORKLOADS)}")
    parser.add_argument("--turns", type=int, default=7, help="of three frames each, for each workload and side")
    sides.add_options(parser, list(sides.OURS))
    options = parser.parse_args()
    if unknown := set(options.names) - set(WORKLOADS):
        parser.error(f"there is no workload {', '.join(unknown)}")
    sides.check(options)
    names, runs = options.names or WORKLOADS, [(side, 1) for side in ("Mesa", *options.sides)]
    mesa, *ours = results = run_in_turns(runs, names, options.turns, options.mesa_python)
    print(*(f"{side}: {bytes(each['renderer']).decode()}" for (side, _), each in zip(runs, results)), "", sep="\n")
    table = sides.Table("workload", options.sides)
    for name in names:
        cells = [
            (milliseconds(each, name), times_as_long(mesa, each, name))
            if sides.is_right(mesa[name], each[name])
            else "wrong picture"
            for each in ours
        ]
        table.add(name, milliseconds(mesa, name), dict(zip(options.sides, cells)))
    sys.exit(0 if table.finish() else "some pictures are not Mesa's")


if __name__ == "__main__":
    main()
