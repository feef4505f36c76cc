"""Where pickles from release 0.1.0 look for a BSP tree's nodes."""

from .bsp.nodes import Nodes as Nodes
