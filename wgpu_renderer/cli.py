"""The command line. Nothing heavy is imported until a command runs."""

import argparse
import importlib
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from . import __version__
from .commands.messages import INTERRUPTED, one_line_warnings, report
from .errors import RendererError
from .state.look import CHOICES, SIDES, Look

_SCENE = (
    "a .toml scene file, a mesh file (OBJ, STL, PLY, glTF, GLB, OFF, 3MF, DAE, XYZ), a .npy volume, "
    "or a bundled scene's name"
)
_LOOK_HELP = {
    "shading": "where the lighting equation runs: once a face, at each vertex, or at each pixel",
    "lighting": "the lighting model",
    "samples": "4 smooths edges",
    "transparency": "how translucent surfaces are blended",
    "visibility": "how hidden surfaces are removed",
    "cull": "the faces that are not drawn",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status is 0, 1 for a failure and 2 for wrong usage. `run` passes on the program's own."""
    options = _parser().parse_args(arguments)
    look = Look._make(getattr(options, name, None) for name in Look._fields)
    try:
        with warnings.catch_warnings():
            one_line_warnings()
            from .commands.allocator import keep_freed_memory

            keep_freed_memory()
            module = importlib.import_module(f".commands.{options.command}", __package__)
            status: int = getattr(module, options.command)(options, look)
            if options.command not in ("run", "explain"):  # a program may have closed or replaced it
                sys.stdout.flush()
            return status
    except RendererError as error:
        report(str(error))
    except MemoryError:
        report("out of memory")
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # as under `| head`. Without this, Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wgpu-renderer",
        description="Draws scenes, meshes and PyOpenGL programs with OpenGL's pipeline in WGSL.",
        epilog="Try: wgpu-renderer render teapots -o teapots.png",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND", parser_class=_CommandParser)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}."
        added: argparse.ArgumentParser = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        added.set_defaults(usage_error=added.error)
        return added

    _add_render(command("render", "draw scenes or meshes to picture files, with no display"))
    _add_view(command("view", "show a scene or a mesh in a window"))
    _add_run(command("run", "run a PyOpenGL program on this renderer"))
    _add_explain(command("explain", "tell how one pixel of a scene or a program got its colour"))
    command("scenes", "list the bundled scenes")
    command("info", "show the adapter, the backend and the limits")
    return parser


class _CommandParser(argparse.ArgumentParser):
    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        options, rest = super().parse_known_args(args, namespace)
        if hasattr(options, "scenes"):  # scenes may follow options too
            options.scenes += [word for word in rest if not word.startswith("-")]
            rest = [word for word in rest if word.startswith("-")]
        if hasattr(options, "pixel"):
            options.is_program = options.module or options.program.lower().endswith((".py", ".pyw"))
        if hasattr(options, "pixel") and options.args and not (rest or options.is_program):
            # What follows a scene is not its own, as a program's arguments are.
            earlier = list(args)[: -len(options.args) - 1]
            if not options.args[0].startswith("--") or hasattr(namespace, "was_reordered"):
                self.error(f"unrecognized arguments: {' '.join(options.args)}")
            return self.parse_known_args(
                [*earlier, *options.args, options.program], argparse.Namespace(was_reordered=True)
            )
        if hasattr(options, "pixel") and options.pixel is None:
            self.error("--pixel X,Y is needed, before the program's name")
        if rest:  # with this command's usage, not the general one
            self.error(f"unrecognized arguments: {' '.join(rest)}")
        return options, rest


def _add_render(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("scenes", nargs="+", metavar="SCENE", help=_SCENE)
    add("-o", "--output", metavar="PATH", help="the picture (default: out.png), or for several scenes a folder (out)")
    add("--format", metavar="SUFFIX", help="of the pictures in a folder (default: png)")
    add("--size", type=_size, metavar="WxH", help="in pixels (default: 800x600; for each of --terms, 400x400)")
    add("--depth", metavar="PATH", help="also write the depth buffer: numbers to a .npy file, or a grey picture")
    add("--metric-depth", metavar="PATH", help="also write depths in scene units, to a .npy file or a grey picture")
    add("--normals", metavar="PATH", help="also write normals in world space, to a .npy file or a picture")
    add("--ids", metavar="PATH", help="also write each pixel's object number, to a .npy file or a picture")
    _add_scene_options(parser)
    add("--terms", action="store_true", help="show emission, ambient, diffuse and specular beside their sum")
    add("--time", type=_number(-1e9, 1e9), default=0.0, metavar="SECONDS", help="the moment of the animation to draw")
    add(
        "--frames",
        type=_frames,
        metavar="N",
        help="write the animation, or a turntable if there is none, as numbered pictures, a .gif or an .mp4",
    )
    add("--fps", type=_number(0.01, 1000), metavar="RATE", help="of a .gif or .mp4 (default: the scene's own pace)")
    add("-q", "--quiet", action="store_true", help="show only warnings and errors")
    _add_look(parser, CHOICES)


def _add_view(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", metavar="SCENE", help=_SCENE)
    add("--size", type=_size, metavar="WxH", help="of the window (default: room for a picture of 800x600)")
    _add_scene_options(parser)
    add("--time", type=_number(-1e9, 1e9), metavar="SECONDS", help="start paused at this moment of the animation")
    _add_look(parser, CHOICES)


def _add_scene_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--view", choices=SIDES, help="frame the whole scene from this side")
    add("--lights", choices=("studio", "bright"), help="replace the scene's lights with a ready rig")
    add("--background", metavar="COLOR", help='"transparent", a name such as "white", or "#rrggbb"')
    add("--up", choices=("x", "y", "z"), help="the axis that points up, for a mesh that lies on its side")
    add("--no-labels", dest="labels", action="store_const", const=False, help="leave out the objects' labels")


def _add_run(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--headless", action="store_true", help="open no window")
    add("--hints", action="store_true", help="name the program's mistakes, each with its line and its cure")
    add("--frames", type=_frames, metavar="N", help="stop after N presented frames, on a clock that counts frames")
    add("--capture", metavar="PATH", help="save the last frame")
    add("--capture-all", metavar="FOLDER", help="save every frame in a folder, from frame-0001.png on")
    add("--keys", default="", metavar="TEXT", help="type this into the program")
    without_scene = {name: choices for name, choices in CHOICES.items() if name not in ("visibility", "cull")}
    _add_look(parser, without_scene | {"transparency": ("submitted", "weighted", "exact")})
    add("-m", dest="module", action="store_true", help="PROGRAM is a module or package, as in `python -m`")
    add("program", metavar="PROGRAM.py")
    add("args", nargs=argparse.REMAINDER, metavar="ARGS", help="the program's own arguments").required = False


def _add_explain(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--pixel", type=_pixel, metavar="X,Y", help="the pixel, from the top left (needed)")
    add("--json", action="store_true", help="print JSON in place of a table")
    add("--frames", type=_frames, metavar="N", help="explain a program's Nth frame (default: 1)")
    add("--keys", default="", metavar="TEXT", help="type this into the program")
    add("--size", type=_size, metavar="WxH", help="of a scene's picture (default: 800x600)")
    add("--time", type=_number(-1e9, 1e9), metavar="SECONDS", help="the moment of a scene's animation")
    _add_scene_options(parser)
    _add_look(parser, CHOICES)
    add("-m", dest="module", action="store_true", help="PROGRAM is a module or package, as in `python -m`")
    add("program", metavar="SCENE|PROGRAM.py", help=f"a PyOpenGL program, or {_SCENE}")
    add("args", nargs=argparse.REMAINDER, metavar="ARGS", help="the program's own arguments").required = False


def _add_look(parser: argparse.ArgumentParser, choices: dict[str, tuple[str | int, ...]]) -> None:
    group = parser.add_argument_group("look")
    for name, values in choices.items():
        group.add_argument(f"--{name}", type=type(values[0]), choices=values, help=_LOOK_HELP[name])


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*(\d{1,9})\s*[xX×,]\s*(\d{1,9})\s*", text)
    if match is None or not (int(match[1]) and int(match[2])):
        raise argparse.ArgumentTypeError(f"{text!r} is not a width and a height above 0, such as 800x600")
    return int(match[1]), int(match[2])


def _pixel(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*(\d{1,9})\s*,\s*(\d{1,9})\s*", text)
    if match is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a column and a row from 0, such as 400,300")
    return int(match[1]), int(match[2])


def _frames(text: str) -> int:
    if not re.fullmatch(r"\d{1,18}", text) or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 1 or more")
    return int(text)


def _number(least: float, most: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not least <= float(text) <= most:
            raise argparse.ArgumentTypeError(f"{text!r} is not from {least:g} to {most:g}")
        return float(text)

    return number
