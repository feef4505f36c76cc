"""Frame times of any GLUT, pygame or glfw programs, unchanged, on PyOpenGL with Mesa and on ours.

Each frame is read back. The program's own Python is in both times, as its users feel it. A wrong picture voids a time.
This runs the programs, so give it only those that you trust.
"""

import argparse
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import sides

DRIVER = Path(__file__).parent / "programs" / "paced.py"


def run(side, program, options):
    """The median frame in milliseconds, and the last picture. None if the program did not get that far."""
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out.npz")
        arguments = DRIVER, program, out, options.frames
        process = sides.start(side, arguments, options.mesa_python, start_new_session=True, **quiet)
        try:
            process.wait(options.timeout)
        except subprocess.TimeoutExpired:
            return None
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)  # with its Xvfb
                process.wait()
        if not out.exists():
            return None
        with np.load(out) as result:
            return np.median(result["seconds"][2:]) * 1e3, result["frame"]  # the first frames compile


def best_of(runs):
    return min(runs, key=lambda run: run[0]) if all(runs) else None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="+", type=Path, help="Python files, or .txt files with a path on each line")
    parser.add_argument("--frames", type=int, default=20)
    parser.add_argument("--rounds", type=int, default=2, help="runs of each program on each side; the best counts")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth program")
    parser.add_argument("--timeout", type=float, default=60, help="seconds for one run")
    sides.add_options(parser, ["Vulkan"])
    options = parser.parse_args()
    if options.frames < 4 or min(options.rounds, options.every) < 1:
        parser.error("--frames must be 4 or more, and --rounds and --every 1 or more")
    programs = []
    for path in options.programs:
        is_list = path.suffix == ".txt"
        programs += [path.parent / line for line in path.read_text().splitlines() if line] if is_list else [path]
    if missing := [path for path in programs if not path.is_file()]:
        parser.error(f"there is no file {missing[0]}")
    sides.check(options)

    table = sides.Table("program", options.sides)
    for number, program in list(enumerate(programs))[:: options.every]:
        rounds = [[run(side, program, options) for side in ("Mesa", *options.sides)] for _ in range(options.rounds)]
        mesa, *ours = map(best_of, zip(*rounds))
        if mesa is None:
            print(f"{program} gives no frames on Mesa, and is left out", file=sys.stderr)
            continue
        cells = [
            "no frames"
            if not own
            else (own[0], mesa[0] / own[0])
            if sides.is_right(mesa[1], own[1])
            else "wrong picture"
            for own in ours
        ]
        table.add(f"{number} {program.name}", mesa[0], dict(zip(options.sides, cells)))
    sys.exit(0 if table.finish() else "some programs have no time")


if __name__ == "__main__":
    main()
