"""Imports point one way, and the light ways in stay light."""

import ast
import functools
import graphlib
import importlib.util
import re
import subprocess
import sys
from pathlib import Path

import pytest

import wgpu_renderer

PACKAGE = Path(wgpu_renderer.__file__).parent

# For each folder, its parts in layers. A part may import itself and the parts of the rows above it.
LAYERS = {
    "": [
        "errors resources stored_pictures",
        "limits output",
        "frame state",
        "geometry glsl",
        "gpu",
        "opengl scene window",
        "explain",
        "hosts viewer gl glu",
        "glut",
        "installing",
        "commands testing",
        "cli pytest_plugin",
        "__init__ __main__",
    ],
    "opengl": [
        "base",
        "recording",
        "context",
        "vertices",
        "fragments",
        "lists",
        "pixels",
        "textures",
        "framebuffers programs",
        "glu glut",
        "chapters",
        "pyopengl offscreen enums __init__",
    ],
}
# What a folder must not import, where the parts beside it are not in layers.
BARRED = {
    "gpu.driver": r"gpu\.(?!driver)",
    "gpu.passes": r"gpu\.(transparency|routes|execution)",
    "gpu.transparency": r"gpu\.(routes|execution|target)",
    "scene.files": r"scene\.(?!files)",
    "scene.drawing": r"scene\.(renderer|loading)",
}
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(PACKAGE.rglob("*.py"))
}


def at_run_time(node):
    """Every node but those under `if TYPE_CHECKING`."""
    for child in ast.iter_child_nodes(node):
        if not (isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"):
            yield child
            yield from at_run_time(child)


@functools.cache
def imports():
    """(module, what it imports), late imports and `import_module("...")` included."""
    found = set()
    for module, path in MODULES.items():
        package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
        for node in at_run_time(ast.parse(path.read_bytes())):
            names = []
            if isinstance(node, ast.Import):
                names = [each.name for each in node.names]
            elif isinstance(node, ast.ImportFrom):
                home = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                names = [name if (name := f"{home}.{each.name}") in MODULES else home for each in node.names]
            elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
                names = [node.args[0].value] if isinstance(node.args[0], ast.Constant) else []
            found |= {(module, importlib.util.resolve_name(name, package)) for name in names}
    return found


def own_imports():
    """Without the package's name. Importing the bare package is for its version."""
    pairs = ((module, name) for module, name in imports() if name in MODULES and "." in name)
    return [(module.partition(".")[2], name.partition(".")[2]) for module, name in pairs]


@pytest.mark.parametrize("folder", LAYERS)
def test_imports_point_one_way(folder):
    ranks = {part: rank for rank, layer in enumerate(LAYERS[folder]) for part in layer.split()}
    prefix, backward = folder and f"{folder}.", []
    for pair in own_imports():
        if all(name.startswith(prefix) for name in pair):
            own, other = (name.removeprefix(prefix).partition(".")[0] or "__init__" for name in pair)
            if own != other and ranks[other] >= ranks[own]:
                backward.append(pair)
    assert backward == []


@pytest.mark.parametrize("folder", BARRED)
def test_inner_folders_keep_their_place(folder):
    assert [pair for pair in own_imports() if pair[0].startswith(folder) and re.match(BARRED[folder], pair[1])] == []


def test_there_are_no_circles():
    sorter = graphlib.TopologicalSorter()
    for module, name in own_imports():
        sorter.add(module, name)
    assert len(list(sorter.static_order())) > 200  # a circle raises CycleError, which names it


def test_each_package_says_what_it_may_import():
    packages = [path for path in MODULES.values() if path.name == "__init__.py" and path.parent != PACKAGE]
    assert [path for path in packages if "import" not in (ast.get_docstring(ast.parse(path.read_bytes())) or "")] == []


def test_only_gpu_imports_wgpu():
    assert {module.split(".")[1] for module, name in imports() if name.split(".")[0] == "wgpu"} == {"gpu"}


def test_only_the_driver_folder_imports_private_parts_of_wgpu():
    users = {module for module, name in imports() if name.startswith("wgpu.backends")}
    assert users and all(module.startswith("wgpu_renderer.gpu.driver.") for module in users)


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
