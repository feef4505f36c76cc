"""Ready materials. A scene file names them in lower case with hyphens: `material = "black-plastic"`.

The metals, stones and black plastic have the figures of the classic table of OpenGL materials.
"""

from typing import Any

from .material import Material

PRESETS: dict[str, Material] = {}


def _preset(name: str, ambient: Any, diffuse: Any, specular: Any, shininess: float, opacity: float = 1.0) -> Material:
    PRESETS[name] = Material(
        ambient=ambient, diffuse=diffuse, specular=specular, shininess=shininess, opacity=opacity, name=name
    )
    return PRESETS[name]


BRASS = _preset(
    "brass", (0.329412, 0.223529, 0.027451), (0.780392, 0.568627, 0.113725), (0.992157, 0.941176, 0.807843), 27.8974
)
BRONZE = _preset("bronze", (0.2125, 0.1275, 0.054), (0.714, 0.4284, 0.18144), (0.393548, 0.271906, 0.166721), 25.6)
CHROME = _preset("chrome", 0.25, 0.4, 0.774597, 76.8)
COPPER = _preset("copper", (0.19125, 0.0735, 0.0225), (0.7038, 0.27048, 0.0828), (0.256777, 0.137622, 0.086014), 12.8)
GOLD = _preset("gold", (0.24725, 0.1995, 0.0745), (0.75164, 0.60648, 0.22648), (0.628281, 0.555802, 0.366065), 51.2)
POLISHED_SILVER = _preset("polished-silver", 0.23125, 0.2775, 0.773911, 89.6)
EMERALD = _preset("emerald", (0.0215, 0.1745, 0.0215), (0.07568, 0.61424, 0.07568), (0.633, 0.727811, 0.633), 76.8)
JADE = _preset("jade", (0.135, 0.2225, 0.1575), (0.54, 0.89, 0.63), 0.316228, 12.8)
PEARL = _preset("pearl", (0.25, 0.20725, 0.20725), (1.0, 0.829, 0.829), 0.296648, 11.264)
RUBY = _preset("ruby", (0.1745, 0.01175, 0.01175), (0.61424, 0.04136, 0.04136), (0.727811, 0.626959, 0.626959), 76.8)
TURQUOISE = _preset("turquoise", (0.1, 0.18725, 0.1745), (0.396, 0.74151, 0.69102), (0.297254, 0.30829, 0.306678), 12.8)
BLACK_PLASTIC = _preset("black-plastic", 0.0, 0.01, 0.5, 32)
RED_PLASTIC = _preset("red-plastic", None, (0.8, 0.1, 0.08), 0.6, 64)
BLUE_PLASTIC = _preset("blue-plastic", None, (0.12, 0.32, 0.8), 0.6, 64)
CLAY = _preset("clay", None, (0.82, 0.78, 0.72), 0.25, 48)
GLASS = _preset("glass", None, (0.6, 0.8, 0.9), 1.0, 96, 0.3)
