"""Uses Qt's GL classes, and saves a picture of each use in the folder that is named on the command line."""

import io
import sys
from pathlib import Path

import numpy as np
import qt_names
from OpenGL.GL import *
from qt_names import *

FOLDER = Path(sys.argv[1])
VERTEX = """attribute highp vec2 place; attribute vec3 tint; uniform mat4 matrix; varying vec2 at; varying vec3 color;
void main() { at = place + 0.5; color = tint; gl_Position = matrix * vec4(place, 0, 1); }"""
FRAGMENT = """varying vec2 at; varying vec3 color; uniform sampler2D image; uniform vec4 glow; uniform vec2 shifts[2];
void main() { gl_FragColor = texture2D(image, at + shifts[1]) * vec4(color, 1) + glow; }"""
FORM = b"""<ui version="4.0"><class>Form</class><widget class="QWidget" name="Form">
<layout class="QHBoxLayout" name="row"><item><widget class="QOpenGLWidget" name="view"/></item></layout>
</widget></ui>"""


class View(QOpenGLWidget):
    def __init__(self, draw, parent=None):
        super().__init__(parent)
        self.draw = draw
        self.setFixedSize(64, 48)
        self.width = self.height = self.rect = None  # programs do hide these

    def paintGL(self):
        glClearColor(0.2, 0.4, 0.6, 1)
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
        self.draw(self)


def shown(widget):
    widget.show()
    application.processEvents()
    return widget


def save(name, image):
    assert image.save(str(FOLDER / f"{name}.png"))


def painted_between_gl(view):
    glColor3f(1, 0, 0)
    glRectf(-1, -1, 0, 0)
    painter = QPainter(view)
    painter.fillRect(8, 8, 30, 30, QColor(0, 255, 0, 128))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)  # which needs samples
    painter.fillRect(QRectF(2.1, 40.1, 9.8, 3.8), QColor("white"))
    painter.translate(20, 4)
    painter.beginNativePainting()
    glColor3f(1, 1, 0)
    glRectf(0, 0, 24, 16)
    painter.endNativePainting()
    painter.fillRect(16, 8, 20, 20, QColor("white"))  # and the destructor ends it


def shaded(view):
    program = view.program = QOpenGLShaderProgram(view)
    assert program.addShaderFromSourceCode(QOpenGLShader.ShaderTypeBit.Vertex, VERTEX), program.log()
    assert program.addShaderFromSourceCode(QOpenGLShader.ShaderTypeBit.Fragment, FRAGMENT), program.log()
    program.bindAttributeLocation("place", 0)
    assert program.link() and program.bind()
    array, buffer = view.kept = QOpenGLVertexArrayObject(), QOpenGLBuffer()
    assert array.create() and buffer.create() and buffer.bind()
    array.bind()
    corners = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)], np.float32)
    buffer.allocate(corners.nbytes)
    buffer.write(0, corners.tobytes(), corners.nbytes)
    assert buffer.size() == 32
    program.enableAttributeArray("place")
    program.setAttributeBuffer("place", GL_FLOAT, 0, 2)
    program.setAttributeValue("tint", QVector3D(1, 1, 0.5))
    texture = QOpenGLTexture(checker())
    texture.setMinMagFilters(QOpenGLTexture.Filter.Nearest, QOpenGLTexture.Filter.Nearest)
    texture.bind(1)
    matrix = QMatrix4x4()
    matrix.translate(0.25, 0)
    program.setUniformValue("matrix", matrix)
    program.setUniformValue("glow", QColor(0, 0, 60, 0))
    program.setUniformValue(program.uniformLocation("image"), 1)
    program.setUniformValue("shifts[1]", QVector2D(0.25, 0))
    functions(view.context()).glDrawArrays(GL_TRIANGLE_FAN, 0, 4)
    array.release()
    program.release()
    texture.destroy()
    glActiveTexture(GL_TEXTURE0)


def checker():
    image = QImage(2, 2, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    image.setPixelColor(1, 0, QColor("red"))
    return image


def blitted(view):
    texture, blitter = QOpenGLTexture(QOpenGLTexture.Target.Target2D), QOpenGLTextureBlitter()
    texture.setFormat(QOpenGLTexture.TextureFormat.RGBA8_UNorm)
    texture.setSize(2, 2)
    texture.allocateStorage()
    texture.setMinMagFilters(QOpenGLTexture.Filter.Nearest, QOpenGLTexture.Filter.Nearest)
    texels = bytes([255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 9, 9, 9, 255])
    texture.setData(QOpenGLTexture.PixelFormat.RGBA, QOpenGLTexture.PixelType.UInt8, texels)
    assert blitter.create()
    blitter.bind()
    place = QOpenGLTextureBlitter.targetTransform(QRectF(8, 4, 32, 24), QRect(0, 0, 64, 48))
    blitter.blit(texture.textureId(), place, QOpenGLTextureBlitter.Origin.OriginTopLeft)
    blitter.release()
    blitter.destroy()
    texture.destroy()


def old_widget():
    class OldView(QGLWidget):
        def __init__(self):
            QWidget.__init__(self)

        def paintGL(self):
            glViewport(0, 0, 64, 48)
            font = QFont("DejaVu Sans")
            font.setPixelSize(12)
            self.qglClearColor(QColor("navy"))
            glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
            self.qglColor(QColor("white"))
            self.drawTexture(QRectF(-1, -1, 1, 1), self.bindTexture(checker()))
            self.qglColor(QColor("yellow"))
            self.renderText(4, 16, "left", font)
            self.renderText(0.0, -0.5, 0.0, "3D", font)

    view = OldView()
    view.setFixedSize(64, 48)
    shown(view).makeCurrent()
    view.paintGL()
    save("old_widget", view.grabFrameBuffer())


def functions(context):
    if BINDING == "PySide6":
        return context.functions()
    profile = QOpenGLVersionProfile()
    profile.setVersion(2, 0)
    found = context.versionFunctions(profile) if BINDING == "PyQt5" else QOpenGLVersionFunctionsFactory.get(profile)
    found.initializeOpenGLFunctions()
    return found


def offscreen():
    surface, context = QOffscreenSurface(), QOpenGLContext()
    surface.create()
    assert context.create() and context.makeCurrent(surface) and QOpenGLContext.currentContext() is context
    asked = QOpenGLFramebufferObjectFormat()
    asked.setAttachment(QOpenGLFramebufferObject.Attachment.CombinedDepthStencil)
    asked.setSamples(4)
    target = QOpenGLFramebufferObject(40, 32, asked)
    assert target.bind() and target.isBound()
    glViewport(0, 0, 40, 32)
    glClearColor(0, 0, 1, 1)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    glRectf(-1, 0, 0, 1)
    glColor3f(1, 0, 0)
    glRectf(-0.5, -0.5, 0.5, 0.5)
    target.release()
    save("offscreen", target.toImage())
    del target
    context.doneCurrent()


def loaded():
    if BINDING != "PySide6":
        return qt_names.module("uic").loadUi(io.BytesIO(FORM))
    data = QBuffer()
    data.setData(FORM)
    data.open(QIODevice.OpenModeFlag.ReadOnly)
    return qt_names.module("QtUiTools").QUiLoader().load(data)


application = QApplication([])
for draw in (painted_between_gl, shaded, blitted):
    save(draw.__name__, (view := shown(View(draw))).grabFramebuffer())

window = QWidget()
row = QHBoxLayout(window)
first, second = View(lambda view: None), View(lambda view: glCallList(7))
row.addWidget(first)
row.addWidget(second)
shown(window)
first.makeCurrent()
glNewList(7, GL_COMPILE)
glRectf(0, 0, 1, 1)
glEndList()
assert QOpenGLContext.areSharing(first.context(), second.context())
assert not QOpenGLContext.areSharing(first.context(), view.context())
save("shared", second.grabFramebuffer())

form = loaded()
view = form.findChild(QOpenGLWidget, "view")
view.setFixedSize(20, 10)
shown(form)
view.makeCurrent()
glClearColor(1, 0.5, 0, 1)
glClear(GL_COLOR_BUFFER_BIT)
assert glReadPixels(3, 3, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)[:3] == bytes([255, 128, 0])
offscreen()
if BINDING == "PyQt5":
    old_widget()
