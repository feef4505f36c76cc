"""`wgpu-renderer scenes`"""

import argparse

from ..scene.bundled import bundled_scenes, description_of
from ..state.look import Look


def scenes(options: argparse.Namespace, look: Look) -> int:
    bundled = bundled_scenes()
    width = max(map(len, bundled), default=0)
    for name, path in bundled.items():
        print(f"{name:{width}}  {description_of(path)}")
    return 0
