"""The lit scene, in the class that is named on the command line."""

import sys

import lit_scene
import qt_names
from lit_scene import view
from qt_names import *


class View(getattr(qt_names, sys.argv[1])):
    def resizeGL(self, width, height):
        lit_scene.resize(width, height)

    def paintGL(self):
        lit_scene.draw()

    def keyPressEvent(self, event):
        view["warm"] ^= event.key() == Qt.Key.Key_L
        self.update()

    def mouseMoveEvent(self, event):
        if event.buttons():
            view["angle"] = event.pos().x()
            getattr(self, "updateGL", self.update)()


application = QApplication(sys.argv)
asked = QSurfaceFormat()
asked.setDepthBufferSize(24)
QSurfaceFormat.setDefaultFormat(asked)
window = View()
(window.setTitle if isinstance(window, QWindow) else window.setWindowTitle)("hosted")
window.resize(160, 120)
window.show()
sys.exit(application.exec())
