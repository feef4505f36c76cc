"""Checks of the options that `render` and `view` share."""

import argparse

from ..errors import InputError
from ..scene.checks import unit_color


def check_background(options: argparse.Namespace) -> None:
    """Turns the option's text into a colour, or ends with a usage error."""
    if options.background is not None:
        try:
            options.background = unit_color(options.background)
        except InputError as error:
            options.usage_error(f"--background: {error}")
