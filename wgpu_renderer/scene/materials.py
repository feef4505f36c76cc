"""Ready materials. A scene file names them in lower case with hyphens: `material = "black-plastic"`."""

from .material import PRESETS as PRESETS

BRASS = PRESETS["brass"]
BRONZE = PRESETS["bronze"]
CHROME = PRESETS["chrome"]
COPPER = PRESETS["copper"]
GOLD = PRESETS["gold"]
POLISHED_SILVER = PRESETS["polished-silver"]
EMERALD = PRESETS["emerald"]
JADE = PRESETS["jade"]
PEARL = PRESETS["pearl"]
RUBY = PRESETS["ruby"]
TURQUOISE = PRESETS["turquoise"]
BLACK_PLASTIC = PRESETS["black-plastic"]
RED_PLASTIC = PRESETS["red-plastic"]
BLUE_PLASTIC = PRESETS["blue-plastic"]
CLAY = PRESETS["clay"]
GLASS = PRESETS["glass"]
