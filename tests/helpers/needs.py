"""What a test does when the machine lacks something: it skips, except under CI=true, where it fails."""

import importlib
import os
import shutil

import pytest


def lacking(what):
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(f"this machine lacks {what}", pytrace=False)
    pytest.skip(f"this machine lacks {what}")


def need_programs(*names):
    for name in names:
        if shutil.which(name) is None:
            lacking(f"the program {name}")


def need_module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        lacking(f"the package {name}")
