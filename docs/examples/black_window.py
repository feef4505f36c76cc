"""A program with one classic mistake. Run it with `wgpu-renderer run --hints`."""

from OpenGL import GL, GLU, GLUT


def display():
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glLoadIdentity()
    GL.glTranslatef(0, 0, 5)
    GLUT.glutSolidTeapot(1)
    GLUT.glutSwapBuffers()


GLUT.glutInit()
GLUT.glutInitDisplayMode(GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH)
GLUT.glutCreateWindow(b"Where is the teapot?")
for switch in (GL.GL_DEPTH_TEST, GL.GL_LIGHTING, GL.GL_LIGHT0):
    GL.glEnable(switch)
GL.glMatrixMode(GL.GL_PROJECTION)
GLU.gluPerspective(45, 1, 0.1, 50)
GL.glMatrixMode(GL.GL_MODELVIEW)
GLUT.glutDisplayFunc(display)
GLUT.glutMainLoop()
