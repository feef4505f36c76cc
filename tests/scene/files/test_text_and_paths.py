import os
import unicodedata

import pytest

from wgpu_renderer.errors import InputError
from wgpu_renderer.scene.files.paths import find_file
from wgpu_renderer.scene.files.text import read_text

TEXT = "# café, 5 €\nv 1 2 3\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_text_is_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    (tmp_path / "a").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "a") == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [(TEXT.encode("utf-16")[:-1], "UTF-16 text is cut short"), (b"abc\0\0def" * 9, "not a text file")],
)
def test_what_is_not_text_is_refused(tmp_path, data, cause):
    (tmp_path / "a.toml").write_bytes(data)
    with pytest.raises(InputError, match=f"a.toml: .*{cause}"):
        read_text(tmp_path / "a.toml")


def test_only_ordinary_files_are_read(tmp_path):
    with pytest.raises(InputError, match="a folder"):
        read_text(tmp_path)
    with pytest.raises(InputError, match="No such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="a device or a pipe"):
        read_text(os.devnull)


@pytest.mark.parametrize(
    "name",
    ["My Maps/Café.png", "my maps\\CAFÉ.PNG", ".\\My Maps\\..\\MY MAPS\\" + unicodedata.normalize("NFD", "café.png")],
)
def test_a_name_is_found_in_any_spelling(tmp_path, name):
    (tmp_path / "My Maps").mkdir()
    (tmp_path / "My Maps/Café.png").write_text("here")
    assert find_file(tmp_path, name).read_text() == "here"


@pytest.mark.parametrize(("name", "code_page"), [("стена.png", "cp1251"), ("壁.png", "cp932"), ("łuk.png", "cp1250")])
def test_the_folder_tells_the_code_page_of_a_name(tmp_path, name, code_page):
    (tmp_path / name).write_text("here")
    (tmp_path / "list").write_bytes(name.encode(code_page))
    assert find_file(tmp_path, read_text(tmp_path / "list")).read_text() == "here"


def test_the_exact_case_wins_and_a_tie_is_refused(tmp_path):
    (tmp_path / "a.png").write_text("lower")
    (tmp_path / "A.png").write_text("upper")
    if len(os.listdir(tmp_path)) == 1:
        pytest.skip("this file system ignores case")
    assert find_file(tmp_path, "a.png").read_text() == "lower"
    with pytest.raises(InputError, match=r"could be A\.png or a\.png"):
        find_file(tmp_path, "a.PNG")


@pytest.mark.parametrize("name", ["https://host.invalid/a.png", "\\\\host.invalid\\share\\a.png"])
def test_network_names_are_refused(tmp_path, name):
    with pytest.raises(InputError, match="nothing is fetched"):
        find_file(tmp_path, name)


@pytest.mark.parametrize("name", ["", "absent.png", "a\0b", "x" * 5000, "."])
def test_a_missing_file_is_an_input_error(tmp_path, name):
    with pytest.raises(InputError, match="no such file"):
        find_file(tmp_path, name)
