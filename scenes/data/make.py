"""Writes the picture and the volume that the bundled scenes use, beside this file."""

from pathlib import Path

import numpy as np
from PIL import Image

HERE = Path(__file__).parent

is_light = (np.indices((32, 32)) // 16).sum(axis=0) % 2 == 1
Image.fromarray(np.where(is_light, 240, 30).astype(np.uint8)).save(HERE / "checker.png")

# The size of hydrogen's 3d wave function with m = 0, about the y axis. Lengths are in Bohr radii.
z, y, x = np.meshgrid(*[np.linspace(-24, 24, 64)] * 3, indexing="ij")
radius = np.sqrt(x**2 + y**2 + z**2)
size = np.abs(3 * y**2 - radius**2) * np.exp(-radius / 3)
np.save(HERE / "orbital.npy", np.rint(255 * size / size.max()).astype(np.uint8))
