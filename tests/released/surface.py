"""Describes the public interface of whichever wgpu_renderer is imported.

At a release, `python tests/released/surface.py > tests/released/VERSION/surface.json` records it.
"""

import argparse
import dataclasses
import inspect
import json

import wgpu_renderer as wr
from wgpu_renderer import cli, gl, glu, glut, testing


def parameters(function):
    """Each one's name, kind, and whether it may be left out."""
    found = inspect.signature(function).parameters.values()
    return [[each.name, each.kind.name, each.default is not each.empty] for each in found]


def _describe(name, value, into):
    if inspect.ismodule(value):
        for member, item in vars(value).items():
            if member.isupper() and isinstance(item, wr.Material):
                into[f"{name}.{member}"] = None
            elif inspect.isfunction(item) and item.__module__ == value.__name__ and not member.startswith("_"):
                into[f"{name}.{member}"] = parameters(item)
    elif inspect.isclass(value) and not issubclass(value, Exception):
        into[name] = parameters(value)
        fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        for member in sorted({*dir(value), *fields}):
            item = getattr(value, member, None)
            if not member.startswith("_"):
                into[f"{name}.{member}"] = parameters(item) if callable(item) and inspect.isroutine(item) else None
    else:
        into[name] = parameters(value) if inspect.isfunction(value) else None


def _flags():
    commands = next(each for each in cli._parser()._actions if isinstance(each, argparse._SubParsersAction))
    return {
        f"{command} {flag}": list(action.choices or ())
        for command, parser in commands.choices.items()
        for action in parser._actions
        for flag in action.option_strings
    }


def surface():
    names = {}
    for name in wr.__all__:
        _describe(name, getattr(wr, name), names)
    for name in testing.__all__:
        _describe(f"testing.{name}", getattr(testing, name), names)
    libraries = {}
    for module in (gl, glu, glut):
        public = {name: value for name, value in vars(module).items() if not name.startswith("_")}
        libraries[module.__name__] = " ".join(sorted(public))
        working = (name for name, value in public.items() if name.startswith("gl") and value)
        libraries[f"{module.__name__}, working"] = " ".join(sorted(working))
    return {"names": names, "libraries": libraries, "flags": _flags()}


if __name__ == "__main__":
    parts = (
        f"{json.dumps(part)}: {{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items()) + "\n}"
        for part, rows in surface().items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
