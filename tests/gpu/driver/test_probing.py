import os
import sys
import tempfile

import pytest

from wgpu_renderer.gpu.driver.probing import quiet_drivers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a runtime folder")


@pytest.mark.parametrize("given", [None, "", "/no/such/folder", __file__])
def test_drivers_get_a_real_runtime_folder_that_is_gone_afterwards(monkeypatch, given):
    monkeypatch.setenv("XDG_RUNTIME_DIR", given or "")
    if given is None:
        monkeypatch.delenv("XDG_RUNTIME_DIR")
    with quiet_drivers():
        assert os.listdir(lent := os.environ["XDG_RUNTIME_DIR"]) == []
    assert os.environ.get("XDG_RUNTIME_DIR") == given and not os.path.exists(lent)


def test_a_good_folder_is_left_alone(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    with quiet_drivers():
        assert os.environ["XDG_RUNTIME_DIR"] == str(tmp_path)


def test_with_nowhere_to_write_nothing_is_set(monkeypatch):
    monkeypatch.delenv("XDG_RUNTIME_DIR", raising=False)
    monkeypatch.setattr(tempfile, "tempdir", "/no/such/folder")
    with quiet_drivers():
        assert "XDG_RUNTIME_DIR" not in os.environ
