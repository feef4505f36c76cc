"""The contents of pop-up menus."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...opengl.base.errors import GLUTError
from .state import Callback, as_callback, glut, public


class Item(NamedTuple):
    label: str
    value: Any = 0
    submenu: int = 0


@dataclass
class Menu:
    number: int
    callback: Callback | None
    items: list[Item] = field(default_factory=list)
    on_destroy: Callback | None = None
    data: Any = None


def _current() -> Menu:
    if glut.menu is None:
        raise GLUTError("there is no current menu: call glutCreateMenu first")
    return glut.menu


def _replace(place: int, *items: Item) -> None:
    """Places count from 1, and freeglut ignores one that does not exist."""
    if 1 <= place <= len(_current().items):
        _current().items[place - 1 : place] = items


@public
def glutCreateMenu(func: Any) -> int:
    menu = Menu(next(glut.menu_numbers), as_callback(func))
    glut.menu = glut.menus[menu.number] = menu
    return menu.number


@public
def glutDestroyMenu(menu: int) -> None:
    if (doomed := glut.menus.pop(menu, None)) is not None:
        before, glut.menu = glut.menu, doomed
        if doomed.on_destroy is not None:
            doomed.on_destroy()
        glut.menu = None if before is doomed else before


@public
def glutMenuDestroyFunc(function: Any) -> None:
    _current().on_destroy = as_callback(function)


@public
def glutGetMenu() -> int:
    return glut.menu.number if glut.menu else 0


@public
def glutSetMenu(menu: int) -> None:
    glut.menu = glut.menus.get(menu, glut.menu)


@public
def glutGetMenuData() -> Any:
    return _current().data


@public
def glutSetMenuData(data: Any) -> None:
    _current().data = data


@public
def glutAddMenuEntry(label: str, value: Any) -> None:
    _current().items.append(Item(label, value))


@public
def glutAddSubMenu(label: str, subMenu: int) -> None:
    _current().items.append(Item(label, submenu=subMenu))


@public
def glutChangeToMenuEntry(item: int, label: str, value: Any) -> None:
    _replace(item, Item(label, value))


@public
def glutChangeToSubMenu(item: int, label: str, value: int) -> None:
    _replace(item, Item(label, submenu=value))


@public
def glutRemoveMenuItem(item: int) -> None:
    _replace(item)


@public
def glutAttachMenu(button: int) -> None:
    if glut.window is not None:
        glut.window.menus[button] = _current().number


@public
def glutDetachMenu(button: int) -> None:
    if glut.window is not None:
        glut.window.menus.pop(button, None)
