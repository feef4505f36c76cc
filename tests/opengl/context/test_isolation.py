"""Contexts and renderers repeat themselves, share nothing, work on any thread, and let go of their memory."""

import gc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import wgpu

import wgpu_renderer as wr
from against_mesa import on_ours
from random_recordings import recording
from wgpu_renderer.gl import *

EVERYTHING = """
glEnable(GL_TEXTURE_2D); glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR); glEnable(GL_DEPTH_TEST)
glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_UNSIGNED_BYTE, noise(1, 192))
glNewList(9, GL_COMPILE); glutSolidTeapot(.5); glEndList(); glBeginQuery(GL_SAMPLES_PASSED, 1); glCallList(9)
glEndQuery(GL_SAMPLES_PASSED); glAccum(GL_LOAD, 1); glDisable(GL_TEXTURE_2D); glRasterPos2f(-.9, .7)
glutBitmapString(GLUT_BITMAP_9_BY_15, b"text"); glDrawPixels(4, 4, GL_RGBA, GL_UNSIGNED_BYTE, noise(2, 64))
glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA); glColor4f(1, 0, 0, .5); glutSolidSphere(.6, 9, 9)
glVertexPointerf(np.random.default_rng(1).random((300, 3))); glEnableClientState(GL_VERTEX_ARRAY)
glDrawArrays(GL_TRIANGLES, 0, 300)
"""


def shadowed():
    scene = wr.Scene(lights=[wr.Light(position=(1, 2, 1, 0), shadows=True)])
    scene.add(wr.shapes.plane(6))
    scene.add(wr.shapes.sphere(), position=(0, 1, 0))
    return scene


def jobs():
    def render():
        with wr.Renderer(64, 48) as renderer:
            return renderer.render(shadowed()).color

    programs = [lambda seed=seed: on_ours(recording(seed))[0] for seed in range(3)]
    return [*programs, lambda: on_ours(EVERYTHING, transparency="exact")[0], render]


def test_the_same_bytes_come_again_from_several_threads_at_once(gpu):
    alone = [job() for job in jobs()]
    with ThreadPoolExecutor(5) as pool:
        together = list(pool.map(lambda job: job(), jobs() * 3))
    assert all(np.array_equal(first, again) for first, again in zip(alone * 3, together))


def test_contexts_share_nothing_even_between_begin_and_end(gpu):
    with wr.offscreen(4, 4) as outer:
        glNewList(1, GL_COMPILE_AND_EXECUTE)
        glBindTexture(GL_TEXTURE_2D, 5)
        glColor3f(1, 0, 0)
        glBegin(GL_TRIANGLES)
        glVertex2f(-1, -1)
        with wr.offscreen(4, 4) as inner:
            assert (glIsTexture(5), glGetInteger(GL_LIST_INDEX), glGenTextures(1)) == (0, 0, 1)
            glRectf(-1, -1, 1, 1)
            assert (inner.capture().color == 255).all()
        glVertex2f(3, -1)
        glVertex2f(-1, 3)
        glEnd()
        glEndList()
        assert (outer.capture().color == (255, 0, 0, 255)).all()


def test_a_context_can_move_to_another_thread(gpu):
    with wr.offscreen(4, 4) as context, ThreadPoolExecutor(1) as pool:
        glColor3f(0, 1, 0)
        pool.submit(lambda: (context.make_current(), glRectf(-1, -1, 1, 1), glFlush())).result()
        assert (context.capture().color == (0, 255, 0, 255)).all()


def held():
    """The bytes in wgpu's textures and buffers."""
    gc.collect()
    counts = wgpu.diagnostics.object_counts.get_dict()
    return sum(counts[kind].get("resource_mem", 0) for kind in ("Texture", "Buffer"))


def test_a_closed_context_holds_nothing_on_the_device(gpu):
    on_ours(EVERYTHING, transparency="exact")  # what the process keeps for all contexts is made now
    with wr.offscreen(256, 256) as first:
        first.capture()
    before, closed = held(), []
    for _ in range(2):
        closed.append(wr.offscreen(256, 256, transparency="exact"))
        with closed[-1]:
            glRectf(-1, -1, 1, 1)
            closed[-1].capture()
            assert held() > before
        on_ours(EVERYTHING, transparency="exact")
    assert held() <= before


def test_a_closed_renderer_lets_go_of_its_shadow_map(gpu):
    map_bytes, scene = 2048 * 2048 * 2, shadowed()
    with wr.Renderer(64, 48) as renderer:
        frame = renderer.render(scene)
        during = held()
    assert during - held() >= map_bytes and frame.depth.min() < 1


@pytest.mark.parametrize("make", [glGenLists, glGenTextures, glGenBuffers, glGenQueries])
def test_an_absurd_number_of_names_is_refused(gpu, make):
    with wr.offscreen(4, 4), pytest.raises(GLError, match="names at once"):
        make(1 << 24)


def test_new_names_are_never_zero_or_taken(gpu):
    with wr.offscreen(4, 4):
        glBindTexture(GL_TEXTURE_2D, -1)
        glNewList(0xFFFFFFFF, GL_COMPILE)
        glEndList()
        assert (glGenTextures(1), glGenLists(1)) == (1, 1)


@pytest.mark.parametrize("callee", [lambda name: name - 1, lambda name: 41 - name], ids=["a chain", "a circle"])
def test_lists_whose_work_doubles_are_stopped_after_little_of_it(gpu, callee):
    with wr.offscreen(4, 4):
        for name in range(1, 41):
            glNewList(name, GL_COMPILE)
            glTranslatef(1, 0, 0)
            glCallList(callee(name))
            glCallLists([callee(name)])
            glEndList()
        with pytest.raises(GLError, match="without end"):
            glCallList(40)
        assert glGetFloatv(GL_MODELVIEW_MATRIX)[3][0] < 1000
