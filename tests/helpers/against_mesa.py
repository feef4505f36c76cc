"""The `mesa` fixture: runs one snippet on PyOpenGL with Mesa's llvmpipe and on us, and compares.

A snippet sees GL, GLU and GLUT, `np`, `math`, `SIZE` (128) and `noise(seed, count)`, in a new, cleared context with
every buffer. What it gives to `note(values...)` or `attempt(function, arguments...)` must agree too.
"""

import importlib
import os
import pickle
import select
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import snippets
from drivers import allowed
from needs import lacking


def on_ours(source, **options):
    """(colours, notes)"""
    from wgpu_renderer import offscreen

    modules = [importlib.import_module(f"wgpu_renderer.{name}") for name in ("gl", "glu", "glut")]
    with offscreen(snippets.SIZE, snippets.SIZE, **options):
        return snippets.run_snippet(source, modules)


def drawn(image):
    """The pixels that are not the most common colour."""
    packed = np.ascontiguousarray(image).view(np.uint32)[..., 0]
    colors, counts = np.unique(packed, return_counts=True)
    return packed != colors[counts.argmax()]


def _strays(a, b):
    around = np.lib.stride_tricks.sliding_window_view(np.pad(b, ((1, 1), (1, 1), (0, 0)), "edge"), (3, 3), (0, 1))
    return ((a < around.min((3, 4)) - 8) | (a > around.max((3, 4)) + 8)).any(2)


def assert_same_values(ours, theirs, tolerance, place="notes"):
    if isinstance(theirs, list):
        assert isinstance(ours, list) and len(ours) == len(theirs), f"{place}: {ours!r} is not Mesa's {theirs!r}"
        for index, pair in enumerate(zip(ours, theirs)):
            assert_same_values(*pair, tolerance, f"{place}[{index}]")
    elif isinstance(theirs, bytes | str | None):
        assert type(ours) is type(theirs) and ours == theirs, f"{place}: {ours!r:.200} is not Mesa's {theirs!r:.200}"
    else:
        assert not isinstance(ours, bytes | str | None), f"{place}: {ours!r:.200} is not Mesa's {theirs!r:.200}"
        assert np.shape(ours) == np.shape(theirs), f"{place}: the shape {np.shape(ours)} is not {np.shape(theirs)}"
        if isinstance(theirs, np.ndarray):
            assert ours.dtype == theirs.dtype, f"{place}: {ours.dtype} is not Mesa's {theirs.dtype}"
        np.testing.assert_allclose(np.float64(ours), np.float64(theirs), rtol=1e-5, atol=tolerance, err_msg=place)


class Mesa:
    def __init__(self, display):
        environment = dict(os.environ, DISPLAY=display, GALLIUM_DRIVER="llvmpipe", LIBGL_ALWAYS_SOFTWARE="1")
        environment.pop("WAYLAND_DISPLAY", None)
        self._start = lambda: subprocess.Popen(
            [sys.executable, snippets.__file__], env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._process = self._start()
        try:
            self.on_mesa("")
        except (EOFError, OSError):
            self.stop()
            lacking("PyOpenGL with Mesa and freeglut")

    def stop(self):
        self._process.kill()
        self._process.communicate()

    def on_mesa(self, source):
        """(colours, notes)"""
        if self._process.poll() is not None:
            self._process = self._start()
        pickle.dump(source, self._process.stdin)
        self._process.stdin.flush()
        if not select.select([self._process.stdout], [], [], float(os.environ.get("MESA_TIMEOUT", "120")))[0]:
            self.stop()
            raise AssertionError("Mesa hangs on this snippet")
        reply = pickle.load(self._process.stdout)
        assert not isinstance(reply, str), f"on Mesa, the snippet raised {reply}"
        return reply

    def values(self, source, tolerance=1e-5):
        """The notes agree, in value, shape and array type."""
        theirs = self.on_mesa(source)[1]
        assert theirs, "the snippet noted nothing"
        assert_same_values(on_ours(source)[1], theirs, tolerance)

    def same(self, source, share=0.01, tolerance=1e-5):
        """At most `share` of the drawn pixels are more than 3 levels off, and 2% more on other drivers."""
        share = allowed(share, share + 0.02)
        self._pictures(source, share, tolerance, lambda a, b: (np.abs(a - b) > 3).any(2))

    def close(self, source, share=0.02, tolerance=1e-5):
        """At most `share` of the drawn pixels are more than 8 levels outside what the other has within one pixel."""
        self._pictures(source, share, tolerance, lambda a, b: _strays(a, b) | _strays(b, a))

    def _pictures(self, source, share, tolerance, wrong):
        (theirs, their_notes), (ours, our_notes) = self.on_mesa(source), on_ours(source)
        assert drawn(theirs).any(), "Mesa drew nothing, so the comparison would prove nothing"
        count, total = wrong(theirs.astype(int), ours.astype(int)).sum(), (drawn(theirs) | drawn(ours)).sum()
        if count > share * max(total, 100):
            from PIL import Image

            path = Path(tempfile.mkdtemp(prefix="against-mesa-"), "mesa-ours.png")
            Image.fromarray(np.hstack([theirs, ours])[::-1, :, :3]).save(path)
            raise AssertionError(f"{count} of {total} drawn pixels differ from Mesa's; see {path}")
        assert_same_values(our_notes, their_notes, tolerance)
