"""The lit scene in pyopengltk's frame, or with an argument in PyOpenGL 4's."""

import sys
import tkinter

import lit_scene
from lit_scene import view

if sys.argv[1:]:
    from OpenGL.Tk import GLFrame as Frame
else:
    from pyopengltk import OpenGLFrame as Frame


class View(Frame):
    def initgl(self):
        pass

    def redraw(self):
        lit_scene.resize(self.winfo_width(), self.winfo_height())
        lit_scene.draw()

    def change(self, **changes):
        view.update(changes)
        self.tkMakeCurrent()
        self.redraw()
        self.tkSwapBuffers()


root = tkinter.Tk()
root.title("hosted")
frame = View(root, width=160, height=120)
frame.pack(fill="both", expand=True)
frame.bind("<B1-Motion>", lambda event: event.widget.change(angle=event.x))
root.bind("l", lambda event: frame.change(warm=not view["warm"]))
root.mainloop()
