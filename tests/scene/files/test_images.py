import numpy as np
import pytest
from PIL import Image

from mesh_files import PIXELS, png
from wgpu_renderer.errors import InputError, LimitError
from wgpu_renderer.scene.files.images import read_image, read_volume


@pytest.mark.parametrize("suffix", ["png", "dds", "tga", "tiff", "PNG"])
def test_rgba_comes_back_top_row_first(tmp_path, suffix):
    Image.fromarray(PIXELS).save(tmp_path / f"a.{suffix}")
    assert np.array_equal(read_image(tmp_path / f"a.{suffix}"), PIXELS)


@pytest.mark.parametrize(
    ("mode", "value", "name", "options", "expected"),
    [
        ("1", 1, "a.png", {}, (255, 255, 255, 255)),
        ("L", 77, "a.jpg", {}, (77, 77, 77, 255)),
        ("LA", (77, 9), "a.png", {}, (77, 77, 77, 9)),
        ("P", (10, 20, 30), "a.png", {"transparency": 0}, (10, 20, 30, 0)),
        ("I;16", 100 * 257, "a.png", {}, (100, 100, 100, 255)),
        ("I;16", 100 * 257, "a.png", {"transparency": 100 * 257}, (100, 100, 100, 0)),
        ("I;16B", 100 * 257, "a.tiff", {}, (100, 100, 100, 255)),
        ("F", 0.2, "a.tiff", {}, (51, 51, 51, 255)),
        ("CMYK", (255, 0, 0, 0), "a.jpg", {}, (0, 255, 255, 255)),
        ("RGB", (255, 0, 0), "a.dds", {"pixel_format": "DXT1"}, (255, 0, 0, 255)),
    ],
)
def test_every_pixel_format_becomes_rgba(tmp_path, mode, value, name, options, expected):
    Image.new(mode, (8, 4), value).save(tmp_path / name, **options)
    pixels = read_image(tmp_path / name)
    assert pixels.shape == (4, 8, 4) and pixels.dtype == np.uint8
    assert np.abs(pixels.astype(int) - expected).max() <= name.endswith("jpg")


def test_a_photograph_is_turned_upright(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 3
    Image.fromarray(PIXELS).save(tmp_path / "a.png", exif=exif)
    assert np.array_equal(read_image(tmp_path / "a.png"), PIXELS[::-1, ::-1])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%!PS-Adobe-3.0 EPSF-3.0\n", "not a picture"),
        (png()[:50], "cut short"),
        (b"P5 9000 1 255\n", "limit"),
        (b"P5 90000 90000 255\n", "limit"),
    ],
)
def test_a_bad_picture_gets_its_name_and_the_cause(tmp_path, data, cause):
    (tmp_path / "a.png").write_bytes(data)
    with pytest.raises(InputError, match=f"a.png: .*{cause}"):
        read_image(tmp_path / "a.png")


@pytest.mark.parametrize("dtype", ["u1", ">u2", "f4", "?"])
@pytest.mark.parametrize("order", "CF")
def test_a_volume_keeps_its_values(tmp_path, dtype, order):
    volume = np.arange(24).reshape(2, 3, 4).astype(dtype, order=order)
    np.save(tmp_path / "a.npy", volume)
    assert np.array_equal(read_volume(tmp_path / "a.npy"), volume)


@pytest.mark.parametrize(
    ("volume", "cause"),
    [(np.full((2, 2, 2), None), "pickled"), (np.zeros((2, 2)), "shape"), (np.zeros((2, 2, 2), complex), "real")],
)
def test_other_arrays_are_refused(tmp_path, volume, cause):
    np.save(tmp_path / "a.npy", volume)
    with pytest.raises(InputError, match=f"a.npy: .*{cause}"):
        read_volume(tmp_path / "a.npy")


@pytest.mark.parametrize(("side", "error", "cause"), [(9, InputError, "cut short"), (10**6, LimitError, "limit")])
def test_a_volume_s_header_is_not_trusted(tmp_path, side, error, cause):
    with open(tmp_path / "a.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f4", "fortran_order": False, "shape": (side,) * 3})
    with pytest.raises(error, match=cause):
        read_volume(tmp_path / "a.npy")
