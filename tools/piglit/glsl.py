#!/usr/bin/env python3
"""Runs those of piglit's GLSL tests that pass on Mesa against wgpu-renderer. See docs/glsl.md.

Mesa's verdicts are found with the system's OpenGL under xvfb-run, and kept for the next run.
"""

import argparse
import collections
import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from run import HERE, Start, bridged, native, run

BATCH = 40  # tests for one shader_runner, which spares starting a device for each
OTHER_STAGES = re.compile(rb"^\[(geometry|tessellation|compute)", re.MULTILINE)
Result = tuple[Path, str, str]  # the test, its verdict and its output


def find_tests(options: argparse.Namespace) -> list[Path]:
    suffixes = (".shader_test",) if options.kind == "execution" else (".vert", ".frag")
    tests = []
    for folder in options.folders:
        roots = [options.piglit / top / each / folder for top in ("tests", "generated_tests") for each in ("spec", "")]
        tests += sorted(path for root in roots for path in root.rglob("*") if path.suffix in suffixes)
    tests = [path for path in tests if any(word in str(path) for word in options.only)]
    if options.kind == "compile":
        tests = [path for path in tests if b"expect_result:" in path.read_bytes()]
    else:
        tests = [path for path in tests if not OTHER_STAGES.search(path.read_bytes())]
    return sorted(random.Random(options.seed).sample(tests, min(options.sample or len(tests), len(tests))))


def compile_tests(tests: list[Path], options: argparse.Namespace) -> Iterator[Result]:
    command = [sys.executable, str(HERE / "compile_tests.py"), *["--native"] * options.native]
    lines = subprocess.check_output(command, input="".join(f"{path}\n" for path in tests), text=True).splitlines()
    for path, line in zip(tests, lines, strict=True):
        yield path, *line.split("\t")


def execution_tests(tests: list[Path], options: argparse.Namespace) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PIGLIT_SOURCE_DIR"] = str(options.piglit)
        start = native if options.native else bridged(folder, options.piglit)
        if not options.native:
            sys.modules["bridge"].lowest_version = (3, 3)
        while tests:
            results = run_batch(start, tests[:BATCH], options, folder)
            if len(results) > 1 and results[-1][1] in ("crash", "timeout"):
                results.pop()  # it comes first in the next batch, in case another test was to blame
            tests = tests[len(results) :]
            yield from results


def run_batch(start: Start, tests: list[Path], options: argparse.Namespace, folder: str) -> list[Result]:
    """Some tests end the process, so there may be fewer results than tests."""
    command = [str(options.piglit / "bin/shader_runner"), *map(str, tests), "-auto", "-fbo", "-report-subtests"]
    last_verdict, output = run(start, command, options.timeout, folder)
    *finished, rest = re.split(r'PIGLIT: \{"subtest": \{".*" : "(\w+)"\}\}', output)
    results = list(zip(tests, finished[1::2], finished[::2]))
    if len(results) < len(tests) and (last_verdict in ("crash", "timeout") or not results):
        results.append((tests[len(results)], last_verdict, rest))
    return results


def results_of(tests: list[Path], options: argparse.Namespace) -> Iterator[Result]:
    return (execution_tests if options.kind == "execution" else compile_tests)(tests, options)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["compile", "execution"])
    parser.add_argument("folders", nargs="*", default=["glsl-1.10", "glsl-1.20"], help="of piglit's tests")
    parser.add_argument("--only", nargs="+", default=[""], help="only the tests whose path has one of these words")
    parser.add_argument("--sample", type=int, help="only so many, chosen at random")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--native", action="store_true", help="only find Mesa's verdicts, on the present display")
    parser.add_argument("--verdicts", type=Path, default=HERE.parents[1] / "build/piglit-mesa.jsonl")
    parser.add_argument("--timeout", type=int, default=300, help="seconds for each batch")
    parser.add_argument("--piglit", type=Path, default="/usr/lib/x86_64-linux-gnu/piglit")
    parser.add_argument("-v", "--verbose", action="store_true", help="print the output of tests that do not pass")
    options = parser.parse_intermixed_args()
    tests = find_tests(options)

    def mesa() -> dict[str, str]:
        return dict(map(json.loads, options.verdicts.read_text().splitlines())) if options.verdicts.exists() else {}

    known = mesa()
    unknown = [path for path in tests if str(path) not in known]
    if options.native:
        options.verdicts.parent.mkdir(parents=True, exist_ok=True)
        with options.verdicts.open("a") as file:
            for path, verdict, _ in results_of(unknown, options):
                print(json.dumps([str(path), verdict]), file=file, flush=True)
        return 0
    if unknown:
        subprocess.run(["xvfb-run", "-a", sys.executable, *sys.argv, "--native"], check=True)
        known = mesa()
    judged, counts = [path for path in tests if known[str(path)] == "pass"], collections.Counter()
    for path, verdict, output in results_of(judged, options):
        counts[verdict] += 1
        if verdict != "pass":
            print(f"{verdict:8}{path.relative_to(options.piglit)}", flush=True)
            if options.verbose:
                print(output.strip()[-1500:] + "\n", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))
    print(f"{counts['pass']} passed of the {len(judged)} that pass on Mesa, of {len(tests)} tests")
    return int(counts["pass"] != len(judged))


if __name__ == "__main__":
    sys.exit(main())
