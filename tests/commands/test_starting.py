"""How a program is found and started, and that its own modules stay its own."""

import sys

import pytest

from hosting import picture, run, status_of, written

DRAWS = """
glutInit(); glutInitWindowSize(8, 8); glutCreateWindow(b"own")
glClearColor(1, 0, 0, 1); glClear(GL_COLOR_BUFFER_BIT); glRectf(0, 0, 1, 1); glFlush()
assert glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE) == b"\\xff\\0\\0"
"""
# Every name that Python lets a file take, and some of our dependencies'.
HIDDEN = sorted(
    name
    for name in {*sys.stdlib_module_names, "cffi", "PIL", "wgpu", "rendercanvas"}
    if name not in sys.builtin_module_names
    and not name.startswith("_")
    and getattr(getattr(sys.modules.get(name), "__spec__", None), "origin", "") != "frozen"
    and name not in ("copyreg", "encodings", "ntpath", "runpy", "threading", "zipimport")  # the interpreter's own
    and name != "distutils"  # setuptools takes this name first, in plain Python too
)
COMMAND = [sys.executable, "-c", "import sys; from wgpu_renderer.cli import main; sys.exit(main())", "run"]


def own_modules(folder, names):
    folder.mkdir(exist_ok=True)
    for name in names:
        (folder / f"{name}.py").write_text(f"OWN = {name!r}\nclass Thing: pass\n")


def succeeded(done):
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("imports_first", [True, False])
def test_a_program_may_hide_every_library(gpu, tmp_path, imports_first):
    own_modules(tmp_path, [*HIDDEN, "numpy"])
    imports = "".join(f"import {name} as own; assert own.OWN == {name!r}\n" for name in HIDDEN)
    program = written(tmp_path, DRAWS + imports)
    if imports_first:
        program.write_text(imports + program.read_text())
    succeeded(run("--headless", "--frames", 2, "--capture", tmp_path / "out.png", program))
    assert picture(tmp_path / "out.png")[7, 0, :3].tolist() == [255, 0, 0]


def test_own_modules_work_as_in_plain_python(gpu, tmp_path):
    """From a folder added later, as a package, by name, in pickles, and in a child process."""
    own_modules(tmp_path / "later", ["queue", "copy"])
    own_modules(tmp_path / "json", ["__init__", "decoder"])
    source = f"""
import importlib, multiprocessing, pickle, sys
sys.path.insert(0, {str(tmp_path / "later")!r})
import queue, json.decoder
def kind_of(thing): return type(thing) is queue.Thing
if __name__ == "__main__":
    exec({DRAWS!r})
    assert importlib.import_module("copy").OWN == "copy" and json.decoder.OWN == "decoder"
    assert sys.modules["queue"] is queue and kind_of(pickle.loads(pickle.dumps(queue.Thing())))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(pool.apply(kind_of, (queue.Thing(),)))
"""
    assert succeeded(run("--headless", written(tmp_path, source))) == "True\n"


def test_install_and_the_current_folder_are_covered(gpu, tmp_path, monkeypatch):
    own_modules(tmp_path, ["queue", "json", "heapq", "dataclasses", "argparse", "copy"])
    program = written(tmp_path, DRAWS + "import json; print(queue.OWN, json.OWN)")
    program.write_text("import queue, wgpu_renderer\nwgpu_renderer.install()\n" + program.read_text())
    monkeypatch.chdir(tmp_path)
    assert succeeded(run(program, command=[sys.executable])) == "queue json\n"
    assert succeeded(run("--headless", program)) == "queue json\n"


def test_a_library_that_is_given_a_name_imports_the_programs_module(tmp_path, monkeypatch):
    (tmp_path / "test.py").write_text("def test_it():\n    import OpenGL.GL\n    assert OpenGL.GL.glEnd\n")
    monkeypatch.chdir(tmp_path)
    assert "1 passed" in succeeded(run("--headless", "-m", "pytest", "test.py", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1"))


@pytest.fixture
def package(tmp_path, monkeypatch):
    own_modules(tmp_path / "game", ["__init__", "level"])
    source = (
        "from . import level\nimport time\nprint(__name__, __spec__.name, level.OWN, sys.argv[1:], int(time.time()))\n"
        "assert sys.argv[0] == __file__ and sys.path[0] == os.getcwd()\n"
    )
    for name in ("__main__.py", "play.py"):
        written(tmp_path / "game", source + DRAWS, name)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("name", "module"), [("game.play", "game.play"), ("game", "game.__main__")])
def test_a_module_runs_as_under_python(gpu, package, tmp_path, name, module):
    done = run("--headless", "--frames", 2, "--capture", "out.png", "-m", name, "--headless", "x", command=COMMAND)
    assert succeeded(done) == f"__main__ {module} level ['--headless', 'x'] 1704103800\n"
    assert picture(tmp_path / "out.png")[7, 0, :3].tolist() == [255, 0, 0]


@pytest.mark.parametrize(("name", "missing"), [("gam.play", "gam"), ("game.no", "game.no"), ("game.level.x",) * 2])
def test_a_missing_module_is_named(package, name, missing):
    done = run("-m", name)
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert f"-m {name}: there is no module {missing} in " in done.stderr


def test_a_file_is_not_a_module(capsys):
    assert status_of("-m", "game/play.py") == 1
    assert "not a module's name" in capsys.readouterr().err
