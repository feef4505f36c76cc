import runpy
from pathlib import Path

import numpy as np
from PIL import Image

DOCS = Path(__file__).parents[2] / "docs"


def test_one_command_draws_the_gallery_that_the_docs_show(gpu, tmp_path):
    runpy.run_path(str(DOCS / "make_gallery.py"))["main"](tmp_path)
    for name in ("gallery.png", "gallery-glut.png"):
        with Image.open(tmp_path / name) as made, Image.open(DOCS / "images" / name) as stored:
            difference = np.abs(np.asarray(made, int) - np.asarray(stored, int)).max(axis=2)
        assert (difference > 32).mean() < 0.02, "run python docs/make_gallery.py"
