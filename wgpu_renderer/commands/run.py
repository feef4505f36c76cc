"""`wgpu-renderer run`"""

import argparse
import os
import runpy
import sys

from ..state.look import Look


def run(options: argparse.Namespace, look: Look) -> int:
    from ..opengl.alias import install
    from ..window.glut import state

    state["look"] = look
    install()
    sys.argv = [options.program, *options.args]
    sys.path[0] = os.path.dirname(os.path.abspath(options.program))
    runpy.run_path(options.program, run_name="__main__")
    return 0
