"""Runs every benchmark in turn, or those named. Each says which adapter it ran on. Leave the machine idle."""

import subprocess
import sys
from pathlib import Path

BENCHMARKS = ("versus_mesa", "start_up", "versus_pygfx", "transparency", "samples", "hidden_surfaces", "scaling")

if __name__ == "__main__":
    failed = []
    for name in sys.argv[1:] or BENCHMARKS:
        print(f"\n## {name}\n", flush=True)
        if subprocess.run([sys.executable, Path(__file__).with_name(f"{name}.py")]).returncode:
            failed.append(name)
    sys.exit(f"failed: {', '.join(failed)}" if failed else 0)
