"""The examples and links of the README and the manual."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import trimesh

import wgpu_renderer as wr
from wgpu_renderer import cli, limits

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "NOTICES.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)


def blocks(page, *languages):
    return [code for language, code in BLOCK.findall(page.read_text(encoding="utf-8")) if language in languages]


def commands(page):
    lines = "".join(blocks(page, "sh", "")).splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"wgpu-renderer [a-z]", line)]


def each_page(wanted):
    return pytest.mark.parametrize("page", [page for page in PAGES if wanted(page)], ids=lambda page: page.name)


def run_python(*arguments, folder):
    result = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stdout + result.stderr


@each_page(lambda page: blocks(page, "python"))
def test_python_examples_run(gpu, page, tmp_path):
    code = "\n".join(blocks(page, "python"))
    (tmp_path / "test_page.py").write_text(code, encoding="utf-8")
    if "def test_" in code:
        pytest_command = ["-m", "pytest", "-p", "wgpu_renderer.pytest_plugin"]
        run_python(*pytest_command, "--update-pictures", folder=tmp_path)
        run_python(*pytest_command, folder=tmp_path)
    else:
        run_python("test_page.py", folder=tmp_path)


@each_page(lambda page: blocks(page, "py"))
def test_fragments_are_python(page):
    for code in blocks(page, "py"):
        assert compile(code, page.name, "exec")


@each_page(lambda page: blocks(page, "toml"))
def test_scene_examples_load(page, tmp_path):
    for code in blocks(page, "toml"):
        (tmp_path / "example.toml").write_text(code, encoding="utf-8")
        assert list(wr.load(tmp_path / "example.toml").walk())


@pytest.fixture
def users_folder(tmp_path, monkeypatch):
    """It has the files that the commands name."""
    shutil.copytree(ROOT / "scenes" / "programs", tmp_path / "scenes" / "programs")
    shutil.copy(ROOT / "scenes" / "programs" / "lit_sphere.py", tmp_path / "program.py")
    (tmp_path / "room.toml").write_text(blocks(ROOT / "docs" / "scenes.md", "toml")[0], encoding="utf-8")
    (tmp_path / "models").mkdir()
    for name in ("part.stl", "models/a.obj", "models/b.obj"):
        trimesh.creation.box().export(tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@each_page(commands)
def test_commands_run(gpu, page, users_folder):
    """Pictures are made small, programs run headless, and the viewer's commands stop before the window."""
    for words in commands(page):
        words = [str(name) for word in words for name in (sorted(Path().glob(word)) if "*" in word else [word])]
        if words[0] == "view":
            assert list(wr.load(cli._parser().parse_args(words).scene).walk())
        elif words[0] == "run":
            run_python("-m", "wgpu_renderer", "run", "--headless", "--frames", "1", *words[1:], folder=users_folder)
        elif words[0] == "explain":  # it may host a program, which changes the process for good
            run_python("-m", "wgpu_renderer", *words, folder=users_folder)
        else:
            assert cli.main(words + ["--size", "64x48"] * (words[0] == "render")) == 0, words


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page(lambda page: True)
def test_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def test_the_readme_links_every_page():
    assert [page.name for page in PAGES[1:] if f"{page.name})" not in prose(PAGES[0])] == []


def test_the_limits_page_has_the_shared_limits():
    text = prose(ROOT / "docs" / "limits.md")
    for name, value in vars(limits).items():
        if name.startswith("MAX_"):
            assert re.search(rf"\| ({value:,}|{value / 2**30:g} GiB)(?![\d,])", text), name
