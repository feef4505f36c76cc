"""What Mesa cannot judge: refusals, batching, memory, and the places where it departs from the specification."""

import gc

import numpy as np
import pytest

from wgpu_renderer import gl, offscreen
from wgpu_renderer.errors import UnsupportedError
from wgpu_renderer.gpu.commands import Draw
from wgpu_renderer.opengl.context.context import Context, current
from wgpu_renderer.opengl.recording.resolving import resolve
from wgpu_renderer.state.texture import Image

FLAT, RGB, RGBA, BYTES = gl.GL_TEXTURE_2D, gl.GL_RGB, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE


@pytest.fixture(autouse=True)
def context(gpu):
    with offscreen(16, 16):
        yield current.context


def pixel(x, y):
    return list(gl.glReadPixels(x, y, 1, 1, RGB, BYTES))


def plain_texture(color):
    gl.glEnable(FLAT)
    gl.glTexParameteri(FLAT, gl.GL_TEXTURE_MIN_FILTER, gl.GL_NEAREST)
    gl.glTexImage2D(FLAT, 0, RGB, 1, 1, 0, RGB, BYTES, bytes(color))


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        (
            "glTexImage2D",
            (FLAT, 0, RGB, 3, 3, 0, RGB, BYTES, bytes(27)),
            "need 33 bytes, and the data has 27; each row",
        ),
        ("glTexImage2D", (FLAT, 0, RGB, 9000, 1, 0, RGB, BYTES, None), "limit of 8192"),
        ("glTexImage3D", (gl.GL_TEXTURE_3D, 0, RGB, 2048, 2048, 2048, 0, RGB, BYTES, None), "1024 MiB"),
        ("glDrawPixels", (8000, 8000, RGBA, gl.GL_FLOAT, [1.0]), "the data has 4"),
        ("glReadPixels", (0, 0, 1 << 20, 1 << 20, RGB, BYTES), "more than the limit"),
        ("glReadPixels", (0, 0, 4, 4, RGBA, BYTES, bytearray(63)), "need 64 bytes"),
        ("glBitmap", (8, 8, 0, 0, 0, 0, bytes(8)), "need 29 bytes"),
        ("glPolygonStipple", (bytes(127),), "need 128 bytes"),
        ("glPixelMapfv", (gl.GL_PIXEL_MAP_R_TO_R, 4, [0.0]), "4 entries were promised"),
    ],
)
def test_short_data_and_great_sizes_are_refused(name, arguments, message):
    with pytest.raises(gl.GLError, match=message):
        getattr(gl, name)(*arguments)


def test_the_imaging_subset_is_refused_by_name():
    assert not gl.glHistogram
    for call in (lambda: gl.glHistogram(0, 0, 0, 0), lambda: gl.glEnable(gl.GL_CONVOLUTION_2D)):
        with pytest.raises(UnsupportedError, match="imaging subset"):
            call()


def test_a_screen_of_text_is_one_draw(context):
    for line in range(20):
        gl.glColor3f(line / 20, 1, 1)
        gl.glRasterPos2f(-1, line / 20)
        for letter in range(1, 40):
            gl.glBitmap(8, 1, 0, 0, 0.25, 0, bytes([letter]))
    (draw,) = resolve(context.take_recording())
    assert isinstance(draw, Draw) and len(draw.geometry) == 2 * 20 * 39


def test_deleted_textures_are_freed():
    def images_after(frames):
        for _ in range(frames):
            gl.glBindTexture(FLAT, name := gl.glGenTextures(1))
            plain_texture([9, 9, 9])
            gl.glRectf(-1, -1, 1, 1)
            gl.glDeleteTextures([name])
            gl.glDrawPixels(1, 1, RGB, BYTES, b"abc")
            gl.glFinish()
        return sum(type(each) is Image for each in gc.get_objects())

    assert images_after(2) >= images_after(20)


def test_a_sharing_context_keeps_what_it_drew_and_sees_the_change(context):
    gl.glBindTexture(FLAT, 1)
    plain_texture([255, 0, 0])
    gl.glRectf(-1, -1, 0, 1)
    Context((4, 4), share=context).make_current()
    gl.glBindTexture(FLAT, 1)
    gl.glTexSubImage2D(FLAT, 0, 0, 0, 1, 1, RGB, BYTES, bytes([0, 255, 0]))
    context.make_current()
    gl.glRectf(0, -1, 1, 1)
    assert (pixel(2, 2), pixel(12, 2)) == ([255, 0, 0], [0, 255, 0])


def test_pixels_take_the_colour_sum_and_fog_of_the_raster_position():
    gl.glEnable(gl.GL_COLOR_SUM)
    gl.glSecondaryColor3ub(0, 100, 0)
    gl.glEnable(gl.GL_FOG)
    gl.glFogi(gl.GL_FOG_MODE, gl.GL_LINEAR)
    gl.glRasterPos3f(-1, -1, -0.25)
    gl.glDrawPixels(1, 1, RGB, BYTES, bytes([200, 0, 0]))
    assert pixel(0, 0) == [150, 75, 0]


def test_stencil_indices_are_shifted_once():
    gl.glPixelTransferi(gl.GL_INDEX_SHIFT, 2)
    gl.glDrawPixels(2, 1, gl.GL_STENCIL_INDEX, BYTES, bytes([1, 3]))
    gl.glPixelTransferi(gl.GL_INDEX_SHIFT, 0)
    assert gl.glReadPixels(0, 0, 2, 1, gl.GL_STENCIL_INDEX, BYTES) == bytes([4, 12])


def test_a_copy_leaves_out_what_is_outside_the_window():
    gl.glDrawPixels(1, 1, RGB, BYTES, b"abc")
    gl.glWindowPos2i(4, 4)
    gl.glDrawPixels(1, 1, RGB, BYTES, b"def")
    gl.glCopyPixels(-2, -3, 1 << 30, 1 << 30, gl.GL_COLOR)
    assert (bytes(pixel(4, 4)), bytes(pixel(6, 7))) == (b"def", b"abc")


def test_a_copy_from_the_front_buffer_to_the_back():
    gl.glDrawBuffer(gl.GL_FRONT)
    gl.glDrawPixels(1, 1, RGB, BYTES, b"abc")
    gl.glDrawBuffer(gl.GL_BACK)
    gl.glReadBuffer(gl.GL_FRONT)
    gl.glWindowPos2i(4, 4)
    gl.glCopyPixels(0, 0, 1, 1, gl.GL_COLOR)
    gl.glReadBuffer(gl.GL_BACK)
    assert (pixel(0, 0), bytes(pixel(4, 4))) == ([0, 0, 0], b"abc")


@pytest.mark.parametrize("width", [640, 601])
def test_each_frame_of_a_video_is_shown(width):
    with offscreen(width, 480):
        for seed in 1, 2:
            frame = np.random.default_rng(seed).bytes(width * 480 * 4)
            gl.glDrawPixels(width, 480, RGBA, BYTES, frame)
            assert gl.glReadPixels(0, 0, width, 480, RGBA, BYTES) == frame


def test_the_stipple_pattern_comes_back():
    gl.glPolygonStipple(bytes(range(128)))
    assert gl.glGetPolygonStipple().tolist() == list(range(128))


@pytest.mark.parametrize("format", [0x83F0, 0x83F2, 0x83F3])
def test_an_image_is_compressed_on_request(format):
    texels = np.tile(np.array([255, 0, 255, 255], np.uint8), (5, 6, 1))
    gl.glTexImage2D(FLAT, 0, format, 6, 5, 0, RGBA, BYTES, texels)
    gl.glCompressedTexImage2D(FLAT, 1, format, 6, 5, 0, gl.glGetCompressedTexImage(FLAT, 0))
    assert gl.glGetTexImage(FLAT, 1, RGBA, BYTES) == texels.tobytes()
