import pytest

from viewing import SCENE, Driver


@pytest.fixture
def scene_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ring.toml").write_text(SCENE)
    return tmp_path / "ring.toml"


@pytest.fixture
def drive(gpu, scene_file, caplog):
    """Makes viewers whose status bar is hidden. rendercanvas logs what a handler raises, so the log must be empty."""
    drivers = []

    def make(path=scene_file, **options):
        drivers.append(Driver(path, **options))
        drivers[-1].type("i")
        return drivers[-1]

    yield make
    for driver in drivers:
        driver.viewer.close()
        driver.canvas.close()
    assert not [record.exc_info or record.message for record in caplog.get_records("call") if record.levelno >= 40]
