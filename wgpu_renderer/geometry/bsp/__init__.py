"""BSP trees: building them, ordering by them, and their file format. It may import `geometry`."""

from .tree import BspTree as BspTree  # pickles from release 0.1.0 look for it here
