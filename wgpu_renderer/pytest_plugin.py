"""Fixtures for image tests. pytest loads this in every run, so numpy and wgpu are imported only by the fixtures."""

import contextlib
import os
from collections.abc import Callable, Generator, Iterator
from itertools import count
from pathlib import Path
from typing import Any

import pytest

from .stored_pictures import FAILURES_FOLDER, UPDATE_VARIABLE, file_stem

_SIZE = (256, 256)
_PAGE = "picture-failures.html"
_FIRST_USERS = pytest.StashKey[dict[Path, str]]()  # the test that first stored or matched each picture in this run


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


def _failures_folder(config: pytest.Config) -> Path:
    chosen = config.getoption("picture_failures")
    return Path(config.invocation_params.dir / chosen if chosen else config.rootpath / FAILURES_FOLDER)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(call: pytest.CallInfo[None]) -> Generator[None, Any, None]:
    """The evidence goes on the report, since that is what pytest-xdist's workers send back."""
    report = (yield).get_result()
    if call.excinfo and call.excinfo.typename == "PictureMismatch":
        error: Any = call.excinfo.value
        report.picture_failure = {"test": report.nodeid, "message": str(error), "evidence": error.evidence}


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    if hasattr(config, "workerinput"):
        return
    reports = [report for outcome in ("failed", "error") for report in terminalreporter.stats.get(outcome, ())]
    failures = [report.picture_failure for report in reports if hasattr(report, "picture_failure")]
    page = _failures_folder(config) / _PAGE
    if not failures:
        with contextlib.suppress(OSError):
            page.unlink()
        return
    from .errors import InputError
    from .testing.report import write_report

    try:
        with contextlib.suppress(OSError):  # the write reports it
            page.parent.mkdir(parents=True, exist_ok=True)
        write_report(page, failures)
        terminalreporter.write_line(f"Expected, actual and difference pictures side by side: {page}")
    except InputError as error:
        terminalreporter.write_line(str(error))


@pytest.fixture
def run_program() -> Callable[..., Any]:
    """`run_program(path, frames=1, *, keys, args, timeout, **look)` gives the frames of a whole program."""
    from .testing import run_program

    return run_program


@pytest.fixture
def gl_context(request: pytest.FixtureRequest) -> Iterator[Any]:
    """A new, current GL context of 256x256, or of `@pytest.mark.gl_context(width, height, samples=4)`."""
    from .testing.windows import following_context

    marker = request.node.get_closest_marker("gl_context")
    size, look = (marker.args, marker.kwargs) if marker else ((), {})
    defaults = dict(list(zip(("width", "height"), _SIZE))[len(size) :])
    with following_context(*size, **{**defaults, **look}) as context:
        yield context


@pytest.fixture
def assert_picture(request: pytest.FixtureRequest) -> Callable[..., None]:
    """`assert_picture(frame, name=None, *, tolerance, max_pixels, allow_blank)` compares with a stored picture."""
    from .testing import assert_matches

    config, module = request.config, request.path.with_suffix("")
    test = ".".join(node.name for node in request.node.listchain() if isinstance(node, pytest.Class | pytest.Item))
    failures = _failures_folder(config)
    place = module.relative_to(config.rootpath) if module.is_relative_to(config.rootpath) else Path(module.name)
    unnamed, first_users = count(1), config.stash.setdefault(_FIRST_USERS, {})

    def check(
        frame: Any, name: str | None = None, *, tolerance: int = 2, max_pixels: int = 0, allow_blank: bool = False
    ) -> None:
        __tracebackhide__ = True
        if name is None:
            number = next(unnamed)
            stem = file_stem(test) + (f"-{number}" if number > 1 else "")
        else:
            stem = name.removesuffix(".png")
        # Tests may share a named picture, and must not remove each other's evidence.
        folder = failures / place if name is None else failures / place / file_stem(test)
        stored = module.parent / "pictures" / module.name / f"{stem}.png"
        with pytest.MonkeyPatch.context() as environment:
            if stored in first_users and UPDATE_VARIABLE in os.environ:  # or the last test's picture would win
                environment.delenv(UPDATE_VARIABLE)
                print(f"{stored} is not updated again, since {first_users[stored]} has it as it is.")
            assert_matches(
                frame, stored, tolerance=tolerance, max_pixels=max_pixels, failures=folder, allow_blank=allow_blank
            )
        first_users.setdefault(stored, request.node.name)

    return check
