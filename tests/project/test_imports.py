"""Imports point one way, and the light ways in stay light."""

import ast
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

import wgpu_renderer

PACKAGE = Path(wgpu_renderer.__file__).parent

# A part may import itself and the parts of the rows above it.
LAYERS = [
    "errors resources stored_pictures",
    "limits output",
    "frame state",
    "geometry",
    "gpu",
    "opengl scene",
    "window gl glu",
    "commands glut testing",
    "cli pytest_plugin",
    "__init__ __main__",
]
RANKS = {part: rank for rank, layer in enumerate(LAYERS) for part in layer.split()}


def imports():
    """(file, what it imports), late imports and `import_module("...")` included."""
    for path in sorted(PACKAGE.rglob("*.py")):
        package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
        for node in ast.walk(ast.parse(path.read_bytes())):
            names = []
            if isinstance(node, ast.Import):
                names = [each.name for each in node.names]
            elif isinstance(node, ast.ImportFrom):
                start = "." * node.level + (f"{node.module}." if node.module else "")
                names = [start + each.name for each in node.names]
            elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
                names = [node.args[0].value] if isinstance(node.args[0], ast.Constant) else []
            for name in names:
                yield path.relative_to(PACKAGE), importlib.util.resolve_name(name, package).split(".")


def test_imports_point_one_way():
    backward = set()
    for path, name in imports():
        own = path.parts[0].removesuffix(".py")
        if name[0] == "wgpu_renderer" and name[1] not in (own, "__version__") and RANKS[name[1]] >= RANKS[own]:
            backward.add((path.as_posix(), ".".join(name[1:3])))
    assert backward == {("opengl/alias.py", "window.hooks")}  # install() takes over pygame's and glfw's windows


def test_only_gpu_imports_wgpu():
    assert {path.parts[0] for path, name in imports() if name[0] == "wgpu"} == {"gpu"}


@pytest.mark.parametrize(
    "arguments",
    [["-m", "wgpu_renderer", "--help"], ["-m", "wgpu_renderer", "render", "--help"], ["-c", "import wgpu_renderer"]],
)
def test_help_and_the_bare_import_load_nothing_heavy(arguments):
    run = subprocess.run([sys.executable, "-X", "importtime", *arguments], capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "wgpu_renderer" in loaded
    assert not loaded & {"wgpu", "numpy", "PIL", "trimesh"}


def test_every_public_name_exists():
    assert [name for name in wgpu_renderer.__all__ if not hasattr(wgpu_renderer, name)] == []
