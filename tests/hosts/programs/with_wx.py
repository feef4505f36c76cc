import lit_scene
import wx
from lit_scene import view
from wx import glcanvas


class View(glcanvas.GLCanvas):
    def __init__(self, parent):
        asked = [glcanvas.WX_GL_RGBA, glcanvas.WX_GL_DOUBLEBUFFER, glcanvas.WX_GL_DEPTH_SIZE, 24, 0]
        super().__init__(parent, -1, attribList=asked)
        self.context = glcanvas.GLContext(self)
        self.Bind(wx.EVT_PAINT, self.on_paint)
        self.Bind(wx.EVT_CHAR, self.on_char)
        self.Bind(wx.EVT_MOTION, self.on_motion)
        self.SetFocus()

    def on_paint(self, event):
        wx.PaintDC(self)
        self.SetCurrent(self.context)
        lit_scene.resize(*self.GetClientSize())
        lit_scene.draw()
        self.SwapBuffers()

    def on_char(self, event):
        view["warm"] ^= event.GetKeyCode() == ord("l")
        self.Refresh(False)

    def on_motion(self, event):
        if event.Dragging():
            view["angle"] = event.GetX()
            self.Refresh(False)


application = wx.App()
frame = wx.Frame(None, title="hosted")
View(frame)
frame.SetClientSize(160, 120)
frame.Show()
application.MainLoop()
