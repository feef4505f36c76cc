"""The PyOpenGL calls that give a scene's light or material."""

from collections.abc import Sequence

from ..scene.checks import rgba
from ..scene.light import Light
from ..scene.material import Material

_MOST_EXPONENT = 128.0


def light_calls(light: Light, index: int) -> str:
    name = f"GL_LIGHT{index}" if index < 8 else f"GL_LIGHT0 + {index}"
    values: dict[str, float | Sequence[float]] = {
        "POSITION": light.position,
        "AMBIENT": rgba(light.ambient),
        "DIFFUSE": rgba(light.diffuse),
        "SPECULAR": rgba(light.specular or light.diffuse),
    }
    if light.cutoff != 180:
        exponent = min(light.exponent, _MOST_EXPONENT)
        values |= {"SPOT_DIRECTION": light.direction, "SPOT_CUTOFF": light.cutoff, "SPOT_EXPONENT": exponent}
    if light.position[3] and tuple(light.attenuation) != (1, 0, 0):
        values |= zip((f"{term}_ATTENUATION" for term in ("CONSTANT", "LINEAR", "QUADRATIC")), light.attenuation)
    when = "before" if light.fixed_to == "camera" else "after"
    switch = f"{'glEnable' if light.on else 'glDisable'}({name})"
    return "\n".join([f"# {when} gluLookAt", switch, *_calls("glLight", name, values)])


def material_calls(material: Material) -> str:
    if material.back is None:
        return _face_calls(material, "GL_FRONT_AND_BACK")
    return f"{_face_calls(material, 'GL_FRONT')}\n{_face_calls(material.back, 'GL_BACK')}"


def _face_calls(material: Material, face: str) -> str:
    *diffuse, alpha = rgba(material.diffuse)
    values: dict[str, float | Sequence[float]] = {
        "AMBIENT": rgba(material.ambient or diffuse),
        "DIFFUSE": (*diffuse, alpha * material.opacity),
        "SPECULAR": rgba(material.specular),
        "EMISSION": rgba(material.emission),
        "SHININESS": min(material.shininess, _MOST_EXPONENT),
    }
    return "\n".join(_calls("glMaterial", face, values))


def _calls(function: str, subject: str, values: dict[str, float | Sequence[float]]) -> list[str]:
    return [
        f"{function}fv({subject}, GL_{name}, ({', '.join(f'{number:.4g}' for number in value)}))"
        if isinstance(value, Sequence)
        else f"{function}f({subject}, GL_{name}, {value:.4g})"
        for name, value in values.items()
    ]
