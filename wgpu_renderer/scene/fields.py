"""The base of the scene's classes. A field's annotation is its check, for Python and for scene files alike."""

import contextlib
import dataclasses
import functools
import types
import typing
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, Self

from ..errors import InputError
from .checks import Check, OneOf, flag, shown, suggestion, text

# What people call a key before they have read its name.
_SYNONYMS = {
    "color": "diffuse", "colour": "diffuse", "intensity": "diffuse", "alpha": "opacity", "translate": "position",
    "translation": "position", "look_at": "target", "center": "target", "position": "eye", "field_of_view": "fov",
    "file": "mesh", "type": "shape", "enabled": "on",
}  # fmt: skip


def placed(error: InputError, key: str | int) -> InputError:
    """The error again, with one more step at the front of its place: `lights[1].cutoff: cause`."""
    place, cause = getattr(error, "place", ""), getattr(error, "cause", str(error))
    step = f"[{key}]" if isinstance(key, int) else key if key.replace("-", "_").isidentifier() else shown(key)
    place = step + ("." if place and not place.startswith("[") else "") + place
    result = type(error)(f"{place}: {cause}")
    vars(result).update(place=place, cause=cause)
    return result


@contextlib.contextmanager
def inside(key: str | int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise placed(error, key) from None


def unknown_key(key: Any, known: typing.Collection[str]) -> InputError:
    meant = _SYNONYMS[key] if _SYNONYMS.get(key) in known else key
    return placed(InputError(f"unknown key; {suggestion(meant, known)}"), str(key))


def as_table(value: Any) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{shown(value)} is not a table of keys and values")
    return dict(value)


class Fields:
    """For dataclasses. Attributes that begin with an underscore are caches, which any change empties."""

    frozen: ClassVar[bool] = False
    shorthand: ClassVar[str | None] = None  # the field that a bare value sets, as in `spin = 30`

    def __setattr__(self, name: str, value: Any) -> None:
        state, known = vars(self), checks_of(type(self))
        if name not in known:
            raise AttributeError(str(unknown_key(name, known)))
        if name in state:
            if self.frozen:
                raise AttributeError(f"a {type(self).__name__} cannot change: make another with .replace({name}=...)")
            for cached in [key for key in state if key[0] == "_"]:
                del state[cached]
        try:
            state[name] = known[name](value)
        except InputError as error:
            raise placed(error, name) from None

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return self.of({name: getattr(self, name) for name in checks_of(type(self))} | changes)

    @classmethod
    def of(cls, value: Any) -> Self:
        """From one of this class, a table of its fields, or its shorthand."""
        if isinstance(value, cls):
            return value
        table = {cls.shorthand: value} if cls.shorthand and not isinstance(value, Mapping) else as_table(value)
        known = checks_of(cls)
        for key in table:
            if key not in known:
                raise unknown_key(key, known)
        for field in dataclasses.fields(cls):  # type: ignore[arg-type]
            if field.default is field.default_factory is dataclasses.MISSING and field.name not in table:
                raise InputError(f'the key "{field.name}" is missing')
        return cls(**table)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name[0] != "_"}

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value!r}" for name, value in changed_fields(self).items())
        return f"{type(self).__name__}({settings})"


def changed_fields(value: Any) -> dict[str, Any]:
    """The fields that are not at their defaults."""
    result, known = {}, checks_of(type(value))
    for field in dataclasses.fields(value):
        default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
        current = getattr(value, field.name)
        if default is dataclasses.MISSING or current != known[field.name](default):
            result[field.name] = current
    return result


_checks: dict[type, dict[str, Check]] = {}


def checks_of(owner: type) -> dict[str, Check]:
    """The check of each field of a class."""
    if owner not in _checks:
        hints = typing.get_type_hints(owner, include_extras=True).items()
        _checks[owner] = {name: _check(hint) for name, hint in hints if typing.get_origin(hint) is not ClassVar}
    return _checks[owner]


def _check(hint: Any) -> Check:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Annotated:
        return arguments[1]
    if origin is typing.Literal:
        return OneOf(arguments)
    if origin in (typing.Union, types.UnionType):
        present = _check(arguments[0])
        return lambda value: None if value is None else present(value)
    if origin is list:
        return functools.partial(list_of, _check(arguments[0]))
    return {bool: flag, str: text}.get(hint) or hint.of


def list_of(check: Check, values: Any) -> list[Any]:
    if not isinstance(values, (list, tuple)):
        advice = "; in a scene file, write its heading in double brackets" if isinstance(values, Mapping) else ""
        raise InputError(f"{shown(values)} is not a list{advice}")
    result = []
    for index, value in enumerate(values):
        with inside(index):
            result.append(check(value))
    return result
