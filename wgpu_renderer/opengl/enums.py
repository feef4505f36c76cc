"""Where pickles from release 0.1.0 look for the class of GL's constants."""

from .base.enums import Constant as Constant
