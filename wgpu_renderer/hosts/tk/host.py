"""Tk's main loop, timers and keys, and the picture in a frame."""

import contextlib
import itertools
import tkinter
from collections.abc import Callable
from typing import Any

from ...opengl.chapters import Visual
from ..display import provide_display
from ..hooks import replace
from ..keys import Key
from ..main_loop import MainLoop
from ..pane import MovableContext, Pane, Place
from ..session import session

_KEYSYMS = {"enter": "Return", "backspace": "BackSpace", "page_up": "Prior", "page_down": "Next"}
_TAG = "HostedPicture"
_POINTER = "-x %x -y %y -rootx %X -rooty %Y -state %s -time %t"
_FORWARDED = {"ButtonPress": "-button %b", "ButtonRelease": "-button %b", "Motion": "", "MouseWheel": "-delta %D"}


class _Loop(MainLoop):
    def __init__(self) -> None:
        super().__init__()
        self.interpreter: Any = None
        self.frames: list[Any] = []
        self.is_wanted = False  # for GL. Other programs may try Tk, and do without it if there is no display

    def call_later(self, seconds: float, action: Callable[[], Any]) -> None:
        if self.interpreter is not None:
            # At 0, Tk would never get to its idle tasks, and `update` would never return.
            self.interpreter.createtimerhandler(max(round(seconds * 1000), 1), action)

    def stop(self) -> None:
        self.interpreter.quit()

    def type_key(self, key: Key, down: bool) -> None:
        frame = next((each for each in self.frames if each.winfo_viewable()), None)
        if frame is None:
            return
        window = frame.tk.call("focus", "-lastfor", frame)
        if not frame.tk.call("focus"):  # Tk gives keys only to an application that has the focus
            frame.tk.call("focus", "-force", window)
        if len(key.name) > 1:
            keysym = _KEYSYMS.get(key.name, key.name.title())
        else:
            keysym = key.text if key.text.isalnum() and key.text.isascii() else _PUNCTUATION.get(key.text, "")
        kind = "<KeyPress>" if down else "<KeyRelease>"
        frame.tk.call("event", "generate", window, kind, "-keysym", keysym or f"U{ord(key.text):04X}")


_PUNCTUATION = dict(
    zip(
        " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~",
        """space exclam quotedbl numbersign dollar percent ampersand apostrophe parenleft parenright asterisk plus comma
        minus period slash colon semicolon less equal greater question at bracketleft backslash bracketright
        asciicircum underscore grave braceleft bar braceright asciitilde""".split(),  # noqa: SIM905
    )
)
loop = _Loop()


class FramePane(Pane):
    """Shows frames in a label that covers a Tk frame, and that hands the pointer's events on to it."""

    def __init__(self, frame: Any, visual: Visual, share: MovableContext | None = None) -> None:
        self._frame = frame
        super().__init__(self._size(), visual, loop)
        self.user = MovableContext(visual, share)
        self._photo: Any = None
        loop.frames.append(frame)
        # A tag of its own, since the program's `bind` would replace our bindings.
        tag = f"{_TAG}{id(self)}"
        frame.bindtags((tag, *frame.bindtags()))
        frame.bind_class(tag, "<Destroy>", lambda event: self.close())
        frame.bind_class(tag, "<Configure>", lambda event: self._follow_size())
        frame.bind_class(tag, "<Expose>", lambda event: loop.before_drawing())
        if session.options.hints:
            frame.bind_class(tag, "<Control-Button-1>", lambda event: session.advice.clicked(self, (event.x, event.y)))

    def _size(self) -> tuple[int, int]:
        return self._frame.winfo_width(), self._frame.winfo_height()

    def _follow_size(self) -> None:
        changed = self._size() != self.context.size
        self.resize(self._size())
        if changed and self._photo is not None:  # Tk sends none to a window that its child covers
            self._frame.event_generate("<Expose>", when="tail")

    def make_current(self) -> None:
        if self.is_open:
            self._follow_size()
            self.user.use(self)
            for stage in session.stages:
                if isinstance(stage, FramePane):
                    stage.visible = bool(stage._frame.winfo_viewable())

    def place(self) -> Place:
        frame, top = self._frame, self._frame.winfo_toplevel()
        return Place(str(top), frame.winfo_rootx() - top.winfo_rootx(), frame.winfo_rooty() - top.winfo_rooty())

    def show(self) -> None:
        if self._photo is None:
            self._cover()
        width, height = self.context.size
        data = b"P6 %d %d 255 " % (width, height) + self.own_pixels()[..., :3].tobytes()
        self._photo.configure(data=data, format="ppm", width=width, height=height)
        self._frame.update_idletasks()  # a swap shows at once, though the program may not return to the loop

    def _cover(self) -> None:
        """The label is Tcl's alone, so that the program does not find it among the frame's children."""
        call, label = self._frame.tk.call, f"{self._frame}.hosted_picture"
        self._photo = tkinter.PhotoImage(master=self._frame)
        call("label", label, "-image", self._photo, "-bd", 0, "-padx", 0, "-pady", 0, "-anchor", "nw", "-bg", "black")
        call("place", label, "-relwidth", 1, "-relheight", 1, "-bordermode", "outside")
        call("lower", label)
        call("bindtags", label, _TAG)
        for kind, detail in _FORWARDED.items():
            call("bind", _TAG, f"<{kind}>", f"event generate [winfo parent %W] <{kind}> {_POINTER} {detail}")
        self._frame.children["hosted_picture"] = _Ghost(label)

    def close(self) -> None:
        if self.is_open:
            loop.frames.remove(self._frame)
            super().close()
            self.user.close()


class _Ghost(tkinter.Misc):
    """What `winfo_containing` and the like give for the label."""

    def __init__(self, path: str) -> None:
        self._w, self.tk, self.children = path, loop.interpreter, {}

    def destroy(self) -> None:
        """Tcl destroys it with the frame."""


_timer_numbers = itertools.count()


def _after(original: Any, widget: Any, ms: Any, func: Any = None, *arguments: Any, **keywords: Any) -> Any:
    if not loop.takes_timers or not isinstance(ms, int) or ms <= 0:
        return original(widget, ms, func, *arguments, **keywords)
    if func is None:
        return session.clock.sleep(ms / 1000)
    call = tkinter.CallWrapper(lambda: func(*arguments, **keywords), None, widget)

    def fire() -> None:
        with contextlib.suppress(tkinter.TclError):  # the application has been destroyed
            if widget.winfo_exists():
                call()

    name = f"after#hosted{next(_timer_numbers)}"
    loop.set_timer(name, ms / 1000, fire)
    return name


def _after_cancel(original: Any, widget: Any, id: Any) -> None:
    if not loop.cancel_timer(id):
        original(widget, id)


def _start_root(original: Any, root: Any, *arguments: Any, **keywords: Any) -> None:
    if not keywords.get("useTk", arguments[3] if len(arguments) > 3 else True):
        return original(root, *arguments, **keywords)
    if session.headless or loop.is_wanted:
        provide_display("Tk", wayland=False)
    original(root, *arguments, **keywords)
    loop.interpreter = root.tk


def host(module: Any) -> None:
    loop.interpreter = getattr(getattr(tkinter, "_default_root", None), "tk", None)
    replace(tkinter.Tk, "__init__", _start_root)
    for owner in (tkinter, tkinter.Misc):
        replace(owner, "mainloop", loop.run)
    replace(tkinter.Misc, "update", loop.step)
    replace(tkinter.Misc, "after", _after)
    replace(tkinter.Misc, "after_cancel", _after_cancel)


def pyopengltk_platform() -> dict[str, Any]:
    """The contents of `pyopengltk.linux` and its like, which make the context. The rest of that package is its own."""
    from pyopengltk.base import BaseOpenGLFrame

    loop.is_wanted = True

    class OpenGLFrame(BaseOpenGLFrame):
        _hosted: FramePane | None = None

        def tkCreateContext(self) -> None:
            self._hosted = self._hosted or FramePane(self, Visual(alpha=False))
            self._hosted.make_current()

        def tkMakeCurrent(self) -> None:
            if self._hosted is not None and self.winfo_ismapped():
                self._hosted.make_current()

        def tkSwapBuffers(self) -> None:
            if self._hosted is not None and self._hosted.is_open and self.winfo_ismapped():
                self._hosted.swap()

    return {"OpenGLFrame": OpenGLFrame}
