"""`wgpu-renderer run --headless`, in processes of its own."""

import sys

import numpy as np
import pytest

from hosting import PROGRAMS, picture, run, written
from needs import need_module
from wgpu_renderer.resources import SCENES

WINDOW = """
        glutInit()
        glutInitWindowSize(8, 8)
        glutCreateWindow("")
        def paint(red):
            glClearColor(red / 255, 0, 0, 0)
            glClear(GL_COLOR_BUFFER_BIT)
            glFlush()
"""


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.png"


def test_a_program_has_its_own_arguments_main_and_path(tmp_path):
    (tmp_path / "neighbour.py").write_text("name = 'found'")
    source = """
        import __main__, neighbour
        print(sys.argv[1:], __name__, __main__.__file__ == __file__ == sys.argv[0], neighbour.name, os.sep)
        sys.exit(7)
    """
    result = run("--headless", written(tmp_path, source), "--frames", "x")
    assert (result.returncode, result.stdout) == (7, "['--frames', 'x'] __main__ True found /\n")


def test_every_clock_and_random_number_repeats(gpu, tmp_path, out):
    source = """
        import datetime, random, time, numpy, threading
        from timeit import default_timer
        random.seed()
        start, stamps = time.time(), []
        def display():
            stamps.append(glutGet(GLUT_ELAPSED_TIME))
            if len(stamps) == 3:
                time.sleep(3600)
            began = time.perf_counter()
            assert time.perf_counter() > began
            print(stamps, datetime.datetime.now(), time.strftime("%X"), default_timer(), random.random(),
                  random.Random().random(), numpy.random.rand(), numpy.random.default_rng().random())
            paint(len(stamps))
        assert isinstance(datetime.datetime.now(), datetime.datetime) and datetime.date.today().year == 2024
        assert not threading.Event().wait(0.01)  # a library's time-out runs on the real clock
        os.chdir("/")
        glutDisplayFunc(display)
        glutIdleFunc(display)
        try:
            glutMainLoop()
        finally:
            print("unwound")
    """
    first, second = (
        run("--headless", "--frames", 5, "--capture", out, written(tmp_path, WINDOW + source)) for _ in "12"
    )
    assert (first.returncode, first.stderr) == (0, "") and first.stdout == second.stdout
    assert "[0, 16, 33, 3600033, 3600050]" in first.stdout and first.stdout.endswith("unwound\n")
    assert (picture(out) == (5, 0, 0, 255)).all()


def test_os_exit_in_a_callback_still_captures(gpu, tmp_path, out):
    source = """
        glutDisplayFunc(lambda: paint(9))
        glutKeyboardFunc(lambda key, x, y: os._exit(4))
        glutMainLoop()
    """
    result = run("--headless", "--keys", "q", "--capture", out, written(tmp_path, WINDOW + source))
    assert result.returncode == 4 and (picture(out) == (9, 0, 0, 255)).all()


def test_an_exception_in_a_callback_shows_only_the_programs_frames(gpu, tmp_path, out):
    source = """
        def display():
            paint(1)
            glEnable(12345)
        glutDisplayFunc(display)
        glutMainLoop()
    """
    result = run("--headless", "--capture", out, written(tmp_path, WINDOW + source))
    frames = [line.split()[-1] for line in result.stderr.splitlines() if line.startswith("  File")]
    assert (result.returncode, frames) == (1, ["<module>", "display"])
    assert "GLError: glEnable" in result.stderr and not out.exists()


@pytest.mark.parametrize(
    "starting",
    [
        "threading.Thread(target=show).start(); threading.Event().wait()",
        "multiprocessing.get_context('fork').Process(target=show).start(); multiprocessing.active_children()[0].join()",
        "(child := multiprocessing.get_context('spawn').Process(target=show)).start(); child.join()",
    ],
    ids=["thread", "fork", "spawn"],
)
def test_a_thread_or_a_process_may_own_the_window(gpu, tmp_path, out, starting):
    source = f"""
    import itertools, multiprocessing, threading
    def show():{WINDOW}
        for red in itertools.count(1):
            try:
                paint(red)
            except:
                pass
    if __name__ == "__main__":
        {starting}
    """
    result = run("--headless", "--frames", 3, "--capture", out, written(tmp_path, source))
    assert (result.returncode, result.stderr) == (0, "") and (picture(out) == (3, 0, 0, 255)).all()


def test_the_three_toolkits_give_the_same_bytes_for_the_same_keys(gpu, tmp_path):
    need_module("pygame")
    pictures = []
    for toolkit in ("glut", "pygame", "glfw"):
        out = tmp_path / f"{toolkit}.png"
        result = run(
            "--headless", "--frames", 3, "--keys", "x{left}l", "--capture", out, PROGRAMS / f"with_{toolkit}.py"
        )
        assert (result.returncode, result.stderr) == (0, "")
        pictures.append(picture(out).astype(int))
    assert np.array_equal(pictures[0], pictures[1]) and np.array_equal(pictures[0], pictures[2])
    assert (pictures[0][..., 0] - pictures[0][..., 2]).max() > 100  # the warm light is on


def test_pygame_habits(gpu, tmp_path, out):
    need_module("pygame")
    source = """
        import pygame
        pygame.init()
        pygame.display.set_mode((20, 10)).fill("blue")
        pygame.display.update()
        pygame.display.gl_set_attribute(pygame.GL_STENCIL_SIZE, 8)
        screen = pygame.display.set_mode((20, 10), pygame.OPENGL | pygame.DOUBLEBUF)
        print(glGetIntegerv(GL_DEPTH_BITS), glGetIntegerv(GL_STENCIL_BITS), screen.get_flags() & pygame.OPENGL)
        glClearColor(0, 1, 0, 0)
        pygame.display.set_mode(size=(30, 12), flags=pygame.OPENGL | pygame.DOUBLEBUF)
        clock = pygame.time.Clock()
        for _ in range(2):
            pygame.event.pump()
            print(pygame.key.get_pressed()[pygame.K_LEFT], clock.tick(10))
            glClear(GL_COLOR_BUFFER_BIT)
            pygame.display.flip()
        pygame.time.set_timer(pygame.USEREVENT, 5000, 1)
        while True:
            if pygame.event.wait().type == pygame.USEREVENT:
                print(pygame.time.get_ticks() // 100, pygame.display.get_surface().get_size())
    """
    result = run("--headless", "--frames", 9, "--keys", "{left}", "--capture", out, written(tmp_path, source))
    assert (result.stdout, result.stderr) == ("24 8 2\nTrue 100\nFalse 100\n52 (30, 12)\n", "")
    assert picture(out).shape == (12, 30, 4) and (picture(out) == (0, 255, 0, 255)).all()


def test_glfw_habits(gpu, tmp_path, out):
    source = """
        import glfw
        glfw.init()
        glfw.window_hint(glfw.SAMPLES, 4)
        first = glfw.create_window(8, 8, "first", None, None)
        second = glfw.create_window(width=6, height=4, title="second", monitor=None, share=first)
        glfw.make_context_current(first)
        shared = glGenLists(1)
        glfw.make_context_current(second)
        print(glIsList(shared) == 1, glGetIntegerv(GL_SAMPLES), glfw.get_current_context() is second)
        glfw.set_char_callback(first, lambda window, code: code == ord("Q") and sys.exit(5))
        while True:
            print(round(glfw.get_time(), 3), glfw.get_key(first, glfw.KEY_W))
            for window in (first, second):
                glfw.make_context_current(window)
                glClearColor(0, 0, window is second, 0)
                glClear(GL_COLOR_BUFFER_BIT)
                glfw.swap_buffers(window)
            glfw.poll_events()
    """
    result = run("--headless", "--frames", 9, "--keys", "wQ", "--capture", out, written(tmp_path, source))
    assert (result.returncode, result.stdout, result.stderr) == (5, "True 4 True\n0.0 0\n0.017 1\n", "")
    assert picture(out).shape == (4, 6, 4) and (picture(out) == (0, 0, 255, 255)).all()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_install_hosts_toolkits_without_run(gpu, tmp_path):
    source = """
import glfw.GLFW as old, wgpu_renderer
wgpu_renderer.install()
from OpenGL.GL import *
from wgpu_renderer.glut import *
old.glfwInit()
old.glfwMakeContextCurrent(old.glfwCreateWindow(8, 6, "", None, None))
print(glGetIntegerv(GL_VIEWPORT))
glutInit()
glutCreateWindow("")
glutDisplayFunc(lambda: print(glGetIntegerv(GL_VIEWPORT).tolist()))
glutMainLoop()
"""
    result = run(source, command=[sys.executable, "-c"])
    assert (result.returncode, result.stdout) == (0, "[0 0 8 6]\n[0, 0, 300, 300]\n")
    assert result.stderr.count("there is no display") == 1


@pytest.mark.parametrize(
    ("source", "toolkit"),
    [
        ("from PySide2.QtWidgets import *\nQLabel()\nclass View(QOpenGLWidget): pass\nView()", "PySide2"),
        ("import Togl", "Togl"),
        ("import sdl2", "PySDL2"),
    ],
)
def test_other_toolkits_are_named(tmp_path, source, toolkit):
    (tmp_path / "PySide2").mkdir()
    (tmp_path / "PySide2" / "__init__.py").touch()
    (tmp_path / "PySide2" / "QtWidgets.py").write_text("class QLabel: pass\nclass QOpenGLWidget: pass")
    (tmp_path / "program.py").write_text("import sys; sys.modules['sdl2'] = None\n" + source)
    result = run(tmp_path / "program.py")
    assert result.returncode == 1 and f"does not host OpenGL in {toolkit} windows" in result.stderr.splitlines()[-1]


def test_ctrl_c_is_not_lost_in_a_finalizer(tmp_path):
    source = """
import signal
class Resource:
    def __del__(self):
        signal.getsignal(signal.SIGINT)(signal.SIGINT, None)
Resource()
while True:
    pass
"""
    (tmp_path / "program.py").write_text(source)
    starter = "import signal as s, wgpu_renderer.cli as c; s.signal(s.SIGINT, s.default_int_handler); exit(c.main())"
    result = run("run", tmp_path / "program.py", command=[sys.executable, "-c", starter])
    assert (result.returncode, result.stderr) == (130, "")


def test_a_capture_with_no_frame_is_a_failure(tmp_path, out):
    (tmp_path / "program.py").touch()
    result = run("--headless", "--capture", out, tmp_path / "program.py")
    assert result.returncode == 1 and "presented no frame" in result.stderr and not out.exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["gone.py"], "gone.py: cannot read"),
        (["--capture", "gone/out.png", __file__], "there is no folder gone"),
        (["--capture", "out.txt", __file__], "picture format"),
        (["--keys", "{hyper}", __file__], "{hyper} is not a key"),
    ],
)
def test_wrong_input_is_refused_before_the_program_starts(words, message):
    result = run(*words)
    assert result.returncode == 1 and message in result.stderr and "Traceback" not in result.stderr


def test_the_examples_key_switches_a_light(gpu, tmp_path):
    for name, keys in (("off", ""), ("on", "l")):
        out = tmp_path / f"{name}.png"
        assert run("--headless", "--keys", keys, "--capture", out, SCENES / "programs/sphere_in_box.py").returncode == 0
    gain = picture(tmp_path / "on.png").mean((0, 1)) - picture(tmp_path / "off.png").mean((0, 1))
    assert gain[0] > 3 * gain[2] > 0
