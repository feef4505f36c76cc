"""S3TC in sRGB, in arrays, and with one bit of alpha."""

import numpy as np
import pytest

from wgpu_renderer import offscreen
from wgpu_renderer.gl import *

DXT1_ALPHA, DXT5, SRGB_DXT1 = 0x83F1, 0x83F3, 0x8C4C


def plain_block(color):
    """DXT1: both ends are this 5-6-5 colour."""
    return np.uint16([color, color, 0, 0]).tobytes()


@pytest.fixture(autouse=True)
def context(gpu):
    with offscreen(4, 4) as made:
        yield made


def test_srgb_blocks_are_made_linear_when_sampled(context):
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, SRGB_DXT1, 4, 4, 0, plain_block(16 << 11))  # red is 132 of 255
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glEnable(GL_TEXTURE_2D)
    glRectf(-1, -1, 1, 1)
    assert abs(int(context.capture().color[1, 1, 0]) - 255 * ((132 / 255 + 0.055) / 1.055) ** 2.4) <= 1
    assert bytes(glGetCompressedTexImage(GL_TEXTURE_2D, 0)) == plain_block(16 << 11)


def test_an_array_is_filled_and_changed_by_layers():
    red, green, blue = (plain_block(color) for color in (0xF800, 0x07E0, 0x001F))
    glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, 0, DXT1_ALPHA, 4, 4, 3, 0, red + green + green)
    glCompressedTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, 2, 4, 4, 1, DXT1_ALPHA, blue)
    texels = np.frombuffer(glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGB, GL_UNSIGNED_BYTE), "u1").reshape(3, 16, 3)
    assert (texels == 255 * np.eye(3)[:, None]).all()
    assert bytes(glGetCompressedTexImage(GL_TEXTURE_2D_ARRAY, 0)) == red + green + blue
    with pytest.raises(GLError, match="a target for S3TC"):
        glCompressedTexImage3D(GL_TEXTURE_3D, 0, DXT5, 4, 4, 1, 0, bytes(16))


def test_dxt1_keeps_one_bit_of_alpha():
    glTexImage2D(GL_TEXTURE_2D, 0, DXT1_ALPHA, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, [255, 0, 0, 127, 255, 0, 0, 128])
    assert list(glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE)) == [0, 0, 0, 0, 255, 0, 0, 255]


@pytest.mark.parametrize(("asked", "got"), [(GL_COMPRESSED_SRGB, SRGB_DXT1), (GL_COMPRESSED_SLUMINANCE, GL_LUMINANCE)])
def test_a_generic_srgb_format_is_compressed_or_reported_as_its_base(asked, got):
    glTexImage2D(GL_TEXTURE_2D, 0, asked, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(48))
    assert glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT) == got
