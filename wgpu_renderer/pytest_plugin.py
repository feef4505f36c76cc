"""Fixtures for image tests. pytest loads this in every run, so numpy and wgpu are imported only by the fixtures."""

from collections.abc import Callable, Iterator
from itertools import count
from pathlib import Path
from typing import Any

import pytest

from .stored_pictures import FAILURES_FOLDER, UPDATE_VARIABLE, file_stem

_SIZE = (256, 256)


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("wgpu-renderer")
    group.addoption("--update-pictures", action="store_true", help="store the pictures that are missing or differ")
    group.addoption(
        "--picture-failures",
        metavar="FOLDER",
        help=f"for the pictures of failed comparisons (default: {FAILURES_FOLDER} in the root directory)",
    )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "gl_context(width, height, **look): wgpu_renderer.offscreen's arguments")
    if config.getoption("update_pictures"):
        environment = pytest.MonkeyPatch()
        environment.setenv(UPDATE_VARIABLE, "1")
        config.add_cleanup(environment.undo)


@pytest.fixture
def gl_context(request: pytest.FixtureRequest) -> Iterator[Any]:
    """A new, current GL context of 256x256, or of `@pytest.mark.gl_context(width, height, samples=4)`."""
    from .opengl.offscreen import offscreen

    marker = request.node.get_closest_marker("gl_context")
    size, look = (marker.args, marker.kwargs) if marker else ((), {})
    defaults = dict(list(zip(("width", "height"), _SIZE))[len(size) :])
    with offscreen(*size, **{**defaults, **look}) as context:
        yield context


@pytest.fixture
def assert_picture(request: pytest.FixtureRequest) -> Callable[..., None]:
    """`assert_picture(frame, name=None, tolerance=2, max_pixels=0)` compares with pictures/MODULE/TEST.png."""
    from .testing import assert_matches

    config, module = request.config, request.path.with_suffix("")
    test = ".".join(node.name for node in request.node.listchain() if isinstance(node, pytest.Class | pytest.Item))
    chosen = config.getoption("picture_failures")
    failures = config.invocation_params.dir / chosen if chosen else config.rootpath / FAILURES_FOLDER
    place = module.relative_to(config.rootpath) if module.is_relative_to(config.rootpath) else Path(module.name)
    unnamed = count(1)

    def check(frame: Any, name: str | None = None, *, tolerance: int = 2, max_pixels: int = 0) -> None:
        __tracebackhide__ = True
        if name is None:
            number = next(unnamed)
            stem = file_stem(test) + (f"-{number}" if number > 1 else "")
        else:
            stem = name.removesuffix(".png")
        # Tests may share a named picture, and must not remove each other's evidence.
        folder = failures / place if name is None else failures / place / file_stem(test)
        stored = module.parent / "pictures" / module.name / f"{stem}.png"
        assert_matches(frame, stored, tolerance=tolerance, max_pixels=max_pixels, failures=folder)

    return check
