"""Drives `wr.view` in JupyterLab with Chromium: python tools/try_notebook.py [FOLDER FOR SCREENSHOTS]

It needs `pip install jupyterlab playwright`, the notebook and imgui extras, and `chromium` on PATH.
"""

import contextlib
import io
import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

import wgpu_renderer as wr

SIZE = 960, 480
CELL = f"import wgpu_renderer as wr\nwr.view(wr.load('shading'), {SIZE}, samples=1)"
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
OFFLINE = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
OFFLINE += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]


def eventually(condition, what):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        if time.monotonic() > deadline:
            sys.exit(f"never saw {what}")
        time.sleep(0.3)
    print(f"saw {what}", flush=True)
    return result


@contextlib.contextmanager
def notebook_address(folder):
    """Of a notebook with one cell, on a server that only this machine can reach."""
    cell = {"cell_type": "code", "id": "view", "metadata": {}, "source": CELL, "outputs": [], "execution_count": None}
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = {"nbformat": 4, "nbformat_minor": 5, "metadata": kernel, "cells": [cell]}
    (folder / "view.ipynb").write_text(json.dumps(notebook))
    token = secrets.token_hex()
    homes = {f"JUPYTER_{kind}_DIR": str(folder / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--log-level=ERROR",
    ]
    server = subprocess.Popen([*command, *OFFLINE], cwd=folder, env=os.environ | homes | {"JUPYTER_TOKEN": token})
    try:
        eventually(lambda: list(folder.glob("RUNTIME/jpserver-*.html")), "the server start")
        address = json.loads(next(folder.glob("RUNTIME/jpserver-*.json")).read_text())["url"]
        yield f"{address}lab/tree/view.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait()


def try_viewer(page, screenshots):
    page.get_by_text("| Idle").first.wait_for()
    page.locator(".jp-Cell .cm-content").first.click()
    page.keyboard.press("Control+Enter")
    widget, scene = page.locator(".renderview-view"), wr.load("shading")
    widget.wait_for()

    def seen():
        return np.array(Image.open(io.BytesIO(widget.screenshot())).convert("RGB"), int)

    def shows(what, top=0, width=SIZE[0], **look):
        """A screenshot may have a row more than the widget, whose top edge need not be on a whole pixel."""
        expected = wr.Renderer(width, SIZE[1] - top, samples=1).render(scene, **look).color[8:-8, 8:-8, :3]

        def matches():
            window = seen()[:, 8 : width - 8]
            parts = (window[top + 8 + row :][: len(expected)] for row in (0, 1))
            return any(part.shape == expected.shape and np.abs(part - expected).max() <= 1 for part in parts)

        eventually(matches, what)

    shows("the picture under the status bar", top=42)
    widget.click(position={"x": 20, "y": 200})
    page.wait_for_timeout(500)  # the widget takes the keyboard a moment after a click
    page.keyboard.type("iS")
    shows("keys hide the bar and step the shading backwards", shading="phong")
    box = widget.bounding_box()
    page.mouse.move(box["x"] + 400, box["y"] + 200)
    page.mouse.down()
    page.mouse.move(box["x"] + 325, box["y"] + 200, steps=3)
    page.mouse.up()
    camera = scene.camera.replace(eye=(7, 0, 14 * 0.75**0.5))
    shows("a drag orbit by 30 degrees", shading="phong", camera=camera)
    page.mouse.wheel(0, -100)
    camera = camera.replace(eye=np.divide(camera.eye, 1.12))
    shows("the wheel zoom", shading="phong", camera=camera)
    page.keyboard.type("ri")
    shows("a reset", top=42)
    before = seen()
    widget.click(position={"x": 480, "y": 150}, modifiers=["Control"])
    eventually(lambda: (np.abs(seen() - before) > 50).any(axis=2).sum() > 500, "Ctrl-click open a card")
    page.wait_for_timeout(2000)
    page.screenshot(path=screenshots / "history.png")
    page.keyboard.press("Escape")
    shows("Escape close it", top=42)
    page.keyboard.type("e")
    shows("the panel beside the picture", top=42, width=SIZE[0] - 584)
    page.screenshot(path=screenshots / "panel.png")


def main():
    chromium = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    with tempfile.TemporaryDirectory() as folder, notebook_address(Path(folder)) as address, sync_playwright() as tool:
        screenshots = Path(sys.argv[1] if len(sys.argv) > 1 else folder)
        browser = tool.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(viewport={"width": 1500, "height": 860})
        page.set_default_timeout(120_000)
        page.goto(address)
        try:
            try_viewer(page, screenshots)
        finally:
            page.screenshot(path=screenshots / "last.png")
            browser.close()


if __name__ == "__main__":
    main()
