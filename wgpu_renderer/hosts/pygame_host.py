"""Hosts pygame programs. A window that asks for OPENGL is a plain one, into which each frame is copied."""

import os
import sys
from types import ModuleType
from typing import Any

from ..errors import UnsupportedError
from ..opengl.context.context import Visual
from ..opengl.context.registry import FUNCTIONS
from ..opengl.offscreen import offscreen_context
from ..window.native import no_display
from ..window.x11 import XWindow
from .hooks import replace
from .pygame_input import Input
from .session import session
from .stage import Stage

_WITHOUT_SCREEN = ("dummy", "offscreen")


class _Window(Stage):
    def __init__(self, pygame: Any, size: tuple[int, int], visual: Visual, real_screen: Any, real_flip: Any) -> None:
        super().__init__(size, visual)
        self._pygame = pygame
        self._real_screen, self._real_flip = real_screen, real_flip

    @property
    def on_screen(self) -> bool:
        return not session.headless

    def refresh_later(self, seconds: float) -> None:
        """SDL may be called from one thread only, so this waits for the program's next look at events."""

    def dismiss(self) -> None:
        self._pygame.display.quit()

    def show(self) -> None:
        pygame = self._pygame
        screen = self._real_screen()
        picture = pygame.image.frombuffer(self.pixels().data, self.context.size, "RGBX")
        if picture.get_size() != screen.get_size():
            picture = pygame.transform.scale(picture, screen.get_size())
        screen.blit(picture, (0, 0))
        self._real_flip()


class _Host:
    """Each public method takes the place of pygame's function of that name, and is given it first."""

    def __init__(self, pygame: Any) -> None:
        self._pygame = pygame
        self._real_display = pygame.display.get_surface, pygame.display.flip
        self._attributes: dict[int, int] = {}
        self._window: _Window | None = None
        self._surface: Any = None  # what the program has for its screen
        self._flags = 0
        self._size = (0, 0)  # of the real window
        self._x_window: XWindow | None = None
        self._chosen_driver = os.environ.get("SDL_VIDEODRIVER")
        self._input = Input(pygame, self._follow_window, self._clicked)

    def _clicked(self, point: tuple[int, int]) -> None:
        if self._window is not None:
            (width, height), (real_width, real_height) = self._window.context.size, self._size
            session.advice.clicked(self._window, (point[0] * width / real_width, point[1] * height / real_height))

    def init(self, original: Any) -> Any:
        """Of pygame.display."""
        try:
            return original()
        except self._pygame.error:
            if self._chosen_driver:
                raise
            session.do_without_display(no_display())
            os.environ["SDL_VIDEODRIVER"] = "dummy"
            return original()

    def _check_display(self) -> None:
        self._pygame.display.init()
        if self._pygame.display.get_driver() in _WITHOUT_SCREEN and not session.headless:
            if self._chosen_driver not in _WITHOUT_SCREEN and os.environ.get("SDL_VIDEODRIVER") not in _WITHOUT_SCREEN:
                session.do_without_display(no_display())
            session.headless = True

    def _visual(self, flags: int) -> Visual:
        pygame, asked = self._pygame, self._attributes.get
        stencil = asked(pygame.GL_STENCIL_SIZE, 0) > 0
        return Visual(
            double=bool(flags & pygame.DOUBLEBUF),
            alpha=asked(pygame.GL_ALPHA_SIZE, 0) > 0,
            depth=stencil or asked(pygame.GL_DEPTH_SIZE, 16) > 0,
            stencil=stencil,
            accum=asked(pygame.GL_ACCUM_RED_SIZE, 0) > 0,
            samples=4 if asked(pygame.GL_MULTISAMPLESAMPLES, 0) > 1 else 1,
            version=(asked(pygame.GL_CONTEXT_MAJOR_VERSION, 2), asked(pygame.GL_CONTEXT_MINOR_VERSION, 1)),
            core=asked(pygame.GL_CONTEXT_PROFILE_MASK) == pygame.GL_CONTEXT_PROFILE_CORE,
        )

    def set_mode(
        self, original: Any, size: Any = (0, 0), flags: int = 0, depth: int = 0, display: int = 0, vsync: int = 0
    ) -> Any:
        pygame = self._pygame
        self._check_display()
        if not flags & pygame.OPENGL:
            self._close_window()
            self._surface = None
            return original(size, flags, depth, display, vsync)
        left_out = pygame.OPENGL | pygame.DOUBLEBUF | pygame.SCALED | (pygame.FULLSCREEN if session.headless else 0)
        screen = original(size, flags & ~(left_out | getattr(pygame, "OPENGLBLIT", 0)), 0, display)
        size = screen.get_size()
        if self._window is None:  # or else, as in pygame 2, the context lives on
            self._window = _Window(pygame, size, self._visual(flags), *self._real_display)
        self._window.make_current()
        self._window.period = 1 / 60 if vsync else 0.0
        self._flags = flags
        self._resize(size)
        self._watch(pygame.display.get_wm_info().get("window") if pygame.display.get_driver() == "x11" else None)

        class Screen(pygame.Surface):  # type: ignore[name-defined]
            def get_flags(self) -> int:
                return flags & ~pygame.DOUBLEBUF

        self._surface = Screen(size)
        return self._surface

    def _watch(self, window: int | None) -> None:
        if self._x_window is not None:
            self._x_window.close()
        self._x_window = XWindow(window) if window else None

    def _resize(self, size: tuple[int, int]) -> None:
        assert self._window is not None
        changed = size != self._window.context.size
        self._window.resize(size)
        self._size = self._pygame.display.get_window_size()
        if changed and self._flags & self._pygame.RESIZABLE:  # pygame does this for the program
            FUNCTIONS["glViewport"](0, 0, *size)

    def _follow_window(self) -> None:
        """After SDL has taken in events."""
        window = self._window
        if window is None or session.headless:
            return
        if self._x_window is not None and not self._x_window.exists:
            self._watch(None)
            self._pygame.event.post(self._pygame.event.Event(self._pygame.QUIT))
        elif (size := self._pygame.display.get_window_size()) != self._size and min(size) > 0:
            self._resize(size)
        elif window.is_stale:
            window.refresh()

    def _close_window(self) -> None:
        window, self._window = self._window, None
        if window is not None:
            window.close()
        self._watch(None)

    def get_surface(self, original: Any) -> Any:
        return self._surface if self._window is not None else original()

    def flip(self, original: Any) -> None:
        if self._pygame.display.get_surface() is None and (context := offscreen_context()):
            context.swap()
        elif self._window is None:
            original()
            self._present_plain()
        else:
            self._window.swap()

    def update(self, original: Any, *arguments: Any) -> None:
        """pygame refuses this in a GL window when it is given rectangles, and some versions always do."""
        if self._window is None:
            original(*arguments)
            self._present_plain()
        else:
            self._window.swap()

    def _present_plain(self) -> None:
        """A 2D screen, such as a game's menu, counts as a frame too."""
        if session.options.frames or session.options.capture or session.options.keys or session.headless:
            screen = self._pygame.display.get_surface()
            session.present_plain(screen.get_size(), lambda: self._pygame.image.tobytes(screen, "RGBX"))

    def gl_set_attribute(self, original: Any, flag: int, value: int) -> None:
        self._attributes[flag] = value

    def gl_get_attribute(self, original: Any, flag: int) -> int:
        pygame = self._pygame
        visual = self._window.context.visual if self._window else self._visual(pygame.DOUBLEBUF)
        return {
            pygame.GL_RED_SIZE: 8, pygame.GL_GREEN_SIZE: 8, pygame.GL_BLUE_SIZE: 8,
            pygame.GL_ALPHA_SIZE: 8 * visual.alpha, pygame.GL_BUFFER_SIZE: 24 + 8 * visual.alpha,
            pygame.GL_DEPTH_SIZE: 24 * visual.depth, pygame.GL_STENCIL_SIZE: 8 * visual.stencil,
            pygame.GL_DOUBLEBUFFER: int(visual.double), pygame.GL_MULTISAMPLEBUFFERS: int(visual.samples > 1),
            pygame.GL_MULTISAMPLESAMPLES: visual.samples if visual.samples > 1 else 0,
        }.get(flag, self._attributes.get(flag, 0))  # fmt: skip

    def quit(self, original: Any) -> None:
        self._close_window()
        self._attributes.clear()
        original()

    def save(self, original: Any, surface: Any, *arguments: Any, **keywords: Any) -> Any:
        """Of pygame.image. Saving a GL screen saves what it shows."""
        if surface is self._surface and self._window is not None:
            surface = self._pygame.image.frombuffer(self._window.pixels().data, self._window.context.size, "RGBX")
        return original(surface, *arguments, **keywords)

    def install(self) -> None:
        pygame = self._pygame
        names = ("init", "set_mode", "get_surface", "flip", "update", "gl_set_attribute", "gl_get_attribute", "quit")
        for name in names:
            replace(pygame.display, name, getattr(self, name))
        replace(pygame, "quit", self.quit)
        replace(pygame.image, "save", self.save)
        self._input.install()


def _without_gl_windows(window_class: Any) -> type:
    class Window(window_class):
        def __init__(self, *arguments: Any, opengl: bool = False, **keywords: Any) -> None:
            if opengl:
                raise UnsupportedError("pygame.Window(opengl=True) is not hosted: use pygame.display.set_mode")
            super().__init__(*arguments, **keywords)

    return Window


def host(pygame: ModuleType) -> None:
    if session.headless:
        os.environ["SDL_VIDEODRIVER"] = "dummy"
        os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
    elif sys.platform == "linux":  # or SDL would copy the picture through a GL context of its own
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0" if os.environ.get("DISPLAY") else "1")
    _Host(pygame).install()
    if hasattr(pygame, "Window"):
        vars(pygame)["Window"] = _without_gl_windows(pygame.Window)
