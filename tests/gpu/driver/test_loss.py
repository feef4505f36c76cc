"""A lost device. `destroy` loses one as a driver's reset does. Each test has a process, since a mistake aborts it."""

import subprocess
import sys
import textwrap

import pytest

from drivers import on_llvmpipe
from wgpu_renderer.gpu.driver.quirks import may_present_on

START = '''
import gc, logging
import numpy as np, pytest, wgpu
import wgpu_renderer as wr
from wgpu_renderer.gl import *
from wgpu_renderer.gpu.driver.device import get_device

logging.getLogger("wgpu").setLevel(logging.CRITICAL)

def fails():
    return pytest.raises(wr.DeviceError, match="device was lost")

def with_framebuffer():
    """Draws on a texture, and then with it, while counting samples."""
    texture = glGenTextures(1)
    glBindTexture(GL_TEXTURE_2D, texture)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer := glGenFramebuffers(1))
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0)
    glClearColor(0.2, 0.4, 0.6, 1); glClear(GL_COLOR_BUFFER_BIT)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    glEnable(GL_TEXTURE_2D); glBeginQuery(GL_SAMPLES_PASSED, 1); glRectf(-1, -1, 1, 1); glEndQuery(GL_SAMPLES_PASSED)
    assert glGetQueryObjectiv(1, GL_QUERY_RESULT) == 64
    assert glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)[:3] == bytes([51, 102, 153])
    return framebuffer
'''


def run(code):
    result = subprocess.run([sys.executable, "-c", START + textwrap.dedent(code)], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr[-3000:]


def test_scenes_are_drawn_again_as_they_were_and_nothing_keeps_the_old_objects(gpu):
    run("""
        scene = wr.Scene()
        scene.add(wr.shapes.cube(), material=wr.Material(texture=np.full((4, 4, 3), 200, np.uint8)))
        scene.add(wr.shapes.sphere(), material=wr.Material(diffuse=(1, 0, 0, 0.5)), position=(1, 0, 1))
        renderer = wr.Renderer(48, 32, samples=4)
        first = renderer.render(scene)
        color, depth, ids = first.color, first.depth, first.ids
        with wr.offscreen(8, 8):
            with_framebuffer()
        unread = renderer.render(scene)
        (old := get_device()).destroy()
        with fails():
            wr.Renderer(48, 32).render(scene)
        assert (unread.depth == depth).all() and (unread.ids == ids).all() and len(np.unique(ids)) == 3
        for each in (renderer, wr.Renderer(48, 32, samples=4)):
            assert (each.render(scene).color == color).all()
        with wr.offscreen(8, 8):
            with_framebuffer()
        del first, unread, scene
        gc.collect()
        from wgpu_renderer.gpu import residents
        residents._spares.clear()  # images that have died since; they are matched by device
        kept = [each for each in gc.get_objects() if isinstance(each, wgpu.GPUObjectBase) and each._device is old]
        assert set(kept) <= {old, old.queue}, kept
    """)


def test_an_old_context_keeps_failing_and_never_shows_blank_buffers(gpu):
    run("""
        with wr.offscreen(8, 8):
            framebuffer = with_framebuffer()
            get_device().destroy()
            for bound in (0, framebuffer, 0):
                glBindFramebuffer(GL_FRAMEBUFFER, bound)
                with fails():
                    glReadPixels(0, 0, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE)
                with wr.offscreen(8, 8):
                    with_framebuffer()
    """)


def test_a_canvas_of_the_lost_device_is_refused(gpu):
    run("""
        from rendercanvas.offscreen import RenderCanvas
        from wgpu_renderer.gpu.presenting import Presenter
        presenter = Presenter(RenderCanvas(size=(4, 4)).get_wgpu_context())
        get_device().destroy()
        for _ in range(2):
            with fails():
                presenter.draw(np.zeros((4, 4, 4), np.uint8))
    """)


def test_a_window_s_swap_chain_meets_the_loss_at_any_step(gpu, display, monkeypatch):
    if not (on_llvmpipe() and may_present_on("x11")):
        pytest.skip("only lavapipe is known to present on Xvfb")
    monkeypatch.setenv("DISPLAY", display)
    run("""
        import glfw
        from wgpu.utils.glfw_present_info import get_glfw_present_info
        from wgpu_renderer.gpu import presenting
        glfw.init(); glfw.window_hint(glfw.CLIENT_API, glfw.NO_API)
        for owner, name in (presenting, "Presenter"), (presenting.native, "submit"), (presenting.loss, "check"):
            window = presenting.WindowSurface(get_glfw_present_info(glfw.create_window(8, 8, "", None, None)))
            device, call = get_device(), getattr(owner, name)
            def losing(*arguments):
                if name != "check" or (window._presenter and not arguments):  # the last look, before presenting
                    setattr(owner, name, call)
                    device.destroy()
                return call(*arguments)
            setattr(owner, name, losing)
            with fails():
                window.show(np.zeros((8, 8, 4), np.uint8), "back", (8, 8))
            window.close()
    """)


def test_the_loss_may_come_before_any_kind_of_call(gpu):
    run("""
        from wgpu.backends.wgpu_native._api import libf
        def frame():
            with wr.offscreen(8, 8):
                glColor3f(0, 1, 0); glRectf(-1, -1, 1, 1)
                return glReadPixels(0, 0, 8, 8, GL_RGB, GL_UNSIGNED_BYTE)
        for name in ("DeviceCreateCommandEncoder", "DeviceCreateTexture", "DeviceCreateRenderPipeline", "DevicePoll",
                     "CommandEncoderBeginRenderPass", "CommandEncoderFinish", "CommandEncoderCopyTextureToBuffer"):
            device, call = get_device(), getattr(libf, "wgpu" + name)
            def losing(*arguments):
                setattr(libf, "wgpu" + name, call)
                device.destroy()
                return call(*arguments)
            setattr(libf, "wgpu" + name, losing)
            with fails():
                frame()
        assert frame() == bytes([0, 255, 0]) * 64
    """)
