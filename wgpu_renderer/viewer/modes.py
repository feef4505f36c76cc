"""The ways of drawing that keys switch. Each overrides the scene and all of its materials."""

from typing import Any, NamedTuple, get_args

from ..scene.fields import checks_of
from ..scene.graph import Scene
from ..scene.material import Cull, Style
from ..state.look import CHOICES, Look


class Mode(NamedTuple):
    field: str  # of a Scene
    label: str
    choices: tuple[Any, ...]


MODES = {
    "s": Mode("shading", "shading", CHOICES["shading"]),
    "m": Mode("lighting", "lighting model", CHOICES["lighting"]),
    "t": Mode("transparency", "transparency", CHOICES["transparency"]),
    "v": Mode("visibility", "visibility", CHOICES["visibility"]),
    "c": Mode("cull", "culling", get_args(Cull)),
    "w": Mode("style", "wireframe", get_args(Style)),
    "o": Mode("silhouette", "silhouettes", (False, True)),
    "a": Mode("samples", "samples", CHOICES["samples"]),
}


class _WideLook(Look):
    """A look that also has the fields of a material's appearance that the command line does not offer."""


class Overrides:
    def __init__(self, look: Look) -> None:
        self.chosen = {name: value for name, value in look._asdict().items() if value is not None}

    def value(self, mode: Mode, scene: Scene) -> Any:
        if mode.field == "silhouette":
            return self.chosen.get(mode.field, bool(scene.silhouette and scene.silhouette.width))
        return self.chosen.get(mode.field, getattr(scene, mode.field))

    def step(self, mode: Mode, scene: Scene, direction: int) -> None:
        place = mode.choices.index(self.value(mode, scene))
        self.chosen[mode.field] = mode.choices[(place + direction) % len(mode.choices)]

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
