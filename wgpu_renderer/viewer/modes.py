"""The ways of drawing that keys switch. Each overrides the scene and all of its materials."""

from typing import Any, NamedTuple, get_args

from ..scene.fields import checks_of
from ..scene.graph import Scene
from ..scene.material import Cull, Material, Style
from ..state.look import CHOICES, Look


class Mode(NamedTuple):
    field: str  # of a Scene
    label: str
    choices: tuple[Any, ...]


MODES = {
    "s": Mode("shading", "shading", CHOICES["shading"]),
    "m": Mode("lighting", "lighting", CHOICES["lighting"]),
    "t": Mode("transparency", "transparency", CHOICES["transparency"]),
    "v": Mode("visibility", "visibility", CHOICES["visibility"]),
    "c": Mode("cull", "culling", get_args(Cull)),
    "w": Mode("style", "style", get_args(Style)),
    "o": Mode("silhouette", "silhouettes", (False, True)),
    "a": Mode("samples", "samples", CHOICES["samples"]),
}


def stepped(choices: tuple[Any, ...], value: Any, direction: int) -> Any:
    """The next or the previous choice. From a value that is none of them, the first or the last."""
    if value not in choices:
        return choices[min(direction, 0)]
    return choices[(choices.index(value) + direction) % len(choices)]


class _WideLook(Look):
    """A look that also has the fields of a material's appearance that the command line does not offer."""


class Overrides:
    def __init__(self, look: Look) -> None:
        self.chosen = {name: value for name, value in look._asdict().items() if value is not None}

    def value(self, mode: Mode, scene: Scene, materials: list[Material]) -> Any:
        """What the scene is drawn with, or "mixed" if its materials differ."""
        if mode.field in self.chosen:
            return self.chosen[mode.field]
        own = {getattr(material, mode.field, None) for material in materials} or {None}
        values = {getattr(scene, mode.field) if value is None else value for value in own}
        if mode.field == "silhouette":
            values = {bool(value and value.width) for value in values}
        return values.pop() if len(values) == 1 else "mixed"

    def step(self, mode: Mode, scene: Scene, materials: list[Material], direction: int) -> None:
        self.chosen[mode.field] = stepped(mode.choices, self.value(mode, scene, materials), direction)

    def fields(self, scene: Scene) -> dict[str, Any]:
        """The choices as a scene holds them. Silhouettes that are switched back on are the scene's own."""
        fields = {name: checks_of(Scene)[name](value) for name, value in self.chosen.items()}
        if self.chosen.get("silhouette") and scene.silhouette and scene.silhouette.width:
            del fields["silhouette"]
        return fields

    def look(self, scene: Scene) -> Look:
        fields = self.fields(scene)
        look = _WideLook._make(fields.pop(name, None) for name in Look._fields)
        vars(look).update(fields)
        return look
