"""An open menu. It is laid over a copy of the window's picture, so the program's buffers never hold it."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from ...opengl.base.enums import GLUT
from ..stage import paste
from .menus import Item, Menu
from .state import glut
from .window import Pair, Window

_ROW, _BORDER, _MARGIN, _ARROW = 24, 2, 10, 16
_PAPER, _INK, _EDGE, _CHOSEN = "#f4f4f4", "#181818", "#707070", "#2f62c4"
_DRAG = 4  # pixels that the pointer must move before letting go of the opening button chooses


@functools.cache
def _font() -> Any:
    for name in ("DejaVuSans.ttf", "segoeui.ttf", "Arial Unicode.ttf"):  # Pillow's own has few letters
        try:
            return ImageFont.truetype(name, 14)
        except OSError:
            continue
    return ImageFont.load_default(15)


class _Panel:
    """One menu's items, in as many columns as the window's height makes necessary."""

    def __init__(self, menu: Menu, room: Pair, corner: Pair, left_of: int) -> None:
        self.menu, self.items = menu, list(menu.items)
        self.active: int | None = None
        columns = -(-len(self.items) // max((room[1] - 2 * _BORDER) // _ROW, 1))
        self.rows = -(-len(self.items) // columns)
        widest = max(_font().getlength(item.label) + _ARROW * bool(item.submenu) for item in self.items)
        self.column = min(int(widest) + 2 * _MARGIN, max((room[0] - 2 * _BORDER) // columns, _ROW))
        self.size = width, height = columns * self.column + 2 * _BORDER, self.rows * _ROW + 2 * _BORDER
        x = corner[0] if corner[0] + width <= room[0] else left_of - width if left_of >= width else room[0] - width
        self.place = max(x, 0), max(min(corner[1], room[1] - height), 0)

    def corner_of(self, index: int) -> Pair:
        column, row = divmod(index, self.rows)
        return _BORDER + column * self.column, _BORDER + row * _ROW

    def holds(self, point: Pair) -> bool:
        return all(0 <= at - start < length for at, start, length in zip(point, self.place, self.size))

    def index_at(self, point: Pair) -> int | None:
        column, row = (point[0] - self.place[0] - _BORDER) // self.column, (point[1] - self.place[1] - _BORDER) // _ROW
        index = column * self.rows + row
        return index if 0 <= row < self.rows and 0 <= index < len(self.items) else None

    def pixels(self) -> NDArray[np.uint8]:
        image = Image.new("RGBA", self.size, _PAPER)
        pen = ImageDraw.Draw(image)
        for index, item in enumerate(self.items):
            (x, y), ink = self.corner_of(index), "white" if index == self.active else _INK
            right, middle = x + self.column - 1, y + _ROW // 2
            pen.rectangle((x, y, right, y + _ROW - 1), _CHOSEN if index == self.active else _PAPER)
            pen.text((x + _MARGIN, middle), " ".join(item.label.splitlines()), ink, _font(), "lm")
            if item.submenu:
                pen.polygon([(right - 11, middle - 4), (right - 7, middle), (right - 11, middle + 4)], ink)
        pen.rectangle((0, 0, self.size[0] - 1, self.size[1] - 1), outline=_EDGE)
        return np.asarray(image)


class Popup:
    """Works both ways: press, drag and release; or click, move and click."""

    def __init__(self, window: Window, menu: Menu) -> None:
        self.window, self._start = window, window.root.pointer
        self._panels = [_Panel(menu, window.root.context.size, self._start, self._start[0])]
        self._armed = False

    def open(self) -> None:
        glut.popup = self
        self._announce(GLUT.MENU_IN_USE)

    def _announce(self, status: int) -> None:
        root = self.window.root
        root.refresh()
        if root.native is not None:
            root.native.update_cursor()
        self.window.select()
        glut.menu = self._panels[0].menu
        if callback := glut.callbacks.get("MenuState"):
            callback(status)
        if callback := glut.callbacks.get("MenuStatus"):
            callback(status, *self.window.local(root.pointer))

    def _close(self, menu: Menu | None = None, item: Item | None = None) -> None:
        glut.popup = None
        self.window.needs_display = True  # programs count on the redraw that a real menu causes by covering them
        self._announce(GLUT.MENU_NOT_IN_USE)
        if menu is not None and item is not None and menu.callback is not None:
            glut.menu = menu
            menu.callback(item.value)

    def drawn_over(self, pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
        for panel in list(self._panels):
            paste(pixels, panel.pixels(), panel.place)
        return pixels

    def _panel_at(self, point: Pair) -> _Panel | None:
        return next((panel for panel in reversed(self._panels) if panel.holds(point)), None)

    def _activate(self, panel: _Panel, index: int | None) -> None:
        if index == panel.active:
            return
        panel.active = index
        del self._panels[self._panels.index(panel) + 1 :]
        if index is not None and (submenu := glut.menus.get(panel.items[index].submenu)) and submenu.items:
            x, y = (start + offset for start, offset in zip(panel.place, panel.corner_of(index)))
            self._panels.append(_Panel(submenu, self.window.root.context.size, (x + panel.column, y - _BORDER), x))
        self.window.refresh()

    def move(self, point: Pair) -> None:
        self._armed = self._armed or max(abs(now - then) for now, then in zip(point, self._start)) >= _DRAG
        if self._armed:
            panel = self._panel_at(point)
            self._activate(panel or self._panels[-1], panel.index_at(point) if panel else None)

    def button(self, root: Window, down: bool) -> None:
        panel = self._panel_at(root.pointer) if root is self.window.root else None
        if down and panel is not None:
            self._armed = True
            self.move(root.pointer)
        elif panel is None and (down or self._armed):
            self._close()
        elif panel is not None and self._armed:
            self._choose(panel)

    def _choose(self, panel: _Panel) -> None:
        if panel.active is not None and not panel.items[panel.active].submenu:
            self._close(panel.menu, panel.items[panel.active])

    def key(self, value: str | int) -> None:
        last = self._panels[-1]
        panel = next((each for each in reversed(self._panels) if each.active is not None), self._panels[0])
        if value == "\x1b":
            self._close()
        elif value in (GLUT.KEY_UP, GLUT.KEY_DOWN):
            step = 1 if value == GLUT.KEY_DOWN else -1
            self._activate(panel, (min(step, 0) if panel.active is None else panel.active + step) % len(panel.items))
        elif value in (GLUT.KEY_RIGHT, "\r") and panel is not last:
            self._activate(last, 0)
        elif value == "\r":
            self._choose(panel)
        elif value == GLUT.KEY_LEFT:
            self._activate(panel, None)
