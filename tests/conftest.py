import compileall
import os
import select
import signal
import subprocess

import pytest
from hypothesis import HealthCheck, settings

from drivers import on_llvmpipe
from needs import lacking, need_programs

settings.register_profile(
    "quick", derandomize=True, max_examples=30, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_configure(config):
    config.addinivalue_line("markers", "gpu: draws, and so runs once on each backend")
    config.addinivalue_line("markers", "recording: makes GL calls, and so runs both compiled and in pure Python")
    config.addinivalue_line("markers", "llvmpipe: expects that driver's exact pixels, and skips on others")
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:  # as in a background job; our children would ignore Ctrl-C
        signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_sessionstart(session):
    """Under PYTHONDONTWRITEBYTECODE, each of the hundreds of processes that the tests start would compile it anew."""
    if not hasattr(session.config, "workerinput"):
        compileall.compile_dir(session.config.rootpath / "wgpu_renderer", quiet=2)


def pytest_collection_modifyitems(items):
    for item in items:
        if "gpu" in item.fixturenames:
            item.add_marker("gpu")
        if "opengl" in item.path.relative_to(item.config.rootpath).parts:
            item.add_marker("recording")


@pytest.fixture(autouse=True)
def _own_environment():
    """Toolkits and windows set variables, which must not reach the processes of a later test."""
    before = os.environ.copy()
    yield
    for name in os.environ.keys() - before.keys():
        del os.environ[name]
    os.environ.update(before)


@pytest.fixture(autouse=True)
def _only_on_llvmpipe(request):
    if request.node.get_closest_marker("llvmpipe") and request.getfixturevalue("gpu") and not on_llvmpipe():
        pytest.skip("it expects llvmpipe's exact pixels")


@pytest.fixture(scope="session")
def gpu():
    """The adapter's description. Every test that draws, in this process or another, asks for this."""
    from wgpu_renderer.errors import DeviceError
    from wgpu_renderer.gpu.driver.device import adapter_info

    try:
        return adapter_info()
    except DeviceError as error:
        lacking(f"an adapter: {error}")


@pytest.fixture(scope="session")
def display():
    """The name of a private X display."""
    need_programs("Xvfb")
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1280x1024x24", "-nolisten", "tcp", "-noreset"]
    command += ["-r"]  # or a key repeats when a busy machine delays its release
    server = subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL)
    os.close(writer)
    try:
        number = os.read(reader, 16).decode().strip() if select.select([reader], [], [], 60)[0] else ""
        if not number:
            lacking("a working Xvfb")
        yield f":{number}"
    finally:
        os.close(reader)
        server.terminate()
        server.wait()


@pytest.fixture(scope="session")
def mesa(gpu, display):
    """See against_mesa.py."""
    from against_mesa import Mesa

    judge = Mesa(display)
    yield judge
    judge.stop()
