"""Runs the tests that draw on other drivers, and checks the WGSL that they make. See docs/drivers.md.

Arguments that it does not know go to pytest.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

import fetch_drivers

ROOT = Path(__file__).resolve().parents[1]
QUICK_TESTS = ROOT / "tools" / "quick_driver_tests.txt"
MODULES = ROOT / "build" / "wgsl"
# These spend their time in other processes and in windows, and draw nothing that the rest do not.
LEFT_OUT = "hosts", "project", "viewer", "commands", "explain/hints", "explain/history/test_explain_command.py"


def settings_for(driver: str) -> dict[str, str]:
    if driver == "system":
        return {}
    if driver == "discrete":
        return {"WGPU_RENDERER_ADAPTER_TYPE": "DiscreteGPU"}
    manifest = str(fetch_drivers.swiftshader() if driver == "swiftshader" else fetch_drivers.mesa())
    return {"VK_ICD_FILENAMES": manifest, "VK_DRIVER_FILES": manifest}  # the old name and the new


def quick_tests() -> list[str]:
    return [line for line in QUICK_TESTS.read_text(encoding="utf-8").splitlines() if line and not line.startswith("#")]


def quick_drivers() -> tuple[str, str]:
    """Some shader files serve llvmpipe alone, so the quick run needs one Mesa or another."""
    try:
        fetch_drivers.mesa()
    except fetch_drivers.Unavailable:
        return "swiftshader", "system"
    return "swiftshader", "mesa"


def passes_on(driver: str, arguments: list[str]) -> bool:
    environment = os.environ | settings_for(driver)
    environment |= {"WGPU_BACKEND_TYPE": "Vulkan", "WGPU_RENDERER_DUMP_WGSL": str(MODULES)}
    # Tests skip where there is no adapter, so a driver that does not load must be caught here.
    show = "from wgpu_renderer.gpu.driver.device import get_adapter; print(get_adapter().summary)"
    commands = ["-c", show], ["-m", "pytest", "-q", *arguments]
    return not any(subprocess.run([sys.executable, *each], env=environment, cwd=ROOT).returncode for each in commands)


def unused_shaders(shaders: Path, modules: Path) -> list[Path]:
    """The files whose text is in none of the modules."""
    unused = {path: path.read_text(encoding="utf-8") for path in sorted(shaders.rglob("*.wgsl"))}
    for module in modules.glob("*.wgsl"):
        code = module.read_text(encoding="utf-8")
        unused = {path: text for path, text in unused.items() if text not in code}
    return list(unused)


def covers_every_shader() -> bool:
    unused = unused_shaders(ROOT / "shaders", MODULES)
    for path in unused:
        print(f"No test used {path.relative_to(ROOT)}. Add one that does to {QUICK_TESTS.relative_to(ROOT)}.")
    return not unused


def tint_accepts() -> bool:
    return not subprocess.run(["node", ROOT / "tools" / "check_wgsl.mjs", fetch_drivers.tint(), MODULES]).returncode


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--on", action="append", choices=("swiftshader", "mesa", "discrete", "system"))
    parser.add_argument("--quick", action="store_true", help="a few tests that together use every shader file")
    options, extra = parser.parse_known_args()
    chosen = quick_tests() if options.quick else ["-m", "gpu", *(f"--ignore=tests/{name}" for name in LEFT_OUT)]
    shutil.rmtree(MODULES, ignore_errors=True)
    MODULES.mkdir(parents=True)

    verdicts = {}
    for name in [*(options.on or (quick_drivers() if options.quick else ("swiftshader", "mesa", "discrete"))), "tint"]:
        print(f"== {name}", flush=True)
        try:
            if name == "tint" and not any(MODULES.iterdir()):
                raise fetch_drivers.Unavailable("no modules were made")
            passed = tint_accepts() if name == "tint" else passes_on(name, [*chosen, *extra])
            verdicts[name] = "passed" if passed else "FAILED"
        except fetch_drivers.Unavailable as reason:
            is_needed = name == "swiftshader" and os.environ.get("CI", "").lower() == "true"
            verdicts[name] = f"{'FAILED' if is_needed else 'skipped'}: {reason}"
    if options.quick and not options.on and any(MODULES.iterdir()):
        verdicts["every shader file is used"] = "passed" if covers_every_shader() else "FAILED"
    print(*(f"{name}: {verdict}" for name, verdict in verdicts.items()), sep="\n")
    return any(verdict.startswith("FAILED") for verdict in verdicts.values())


if __name__ == "__main__":
    sys.exit(main())
