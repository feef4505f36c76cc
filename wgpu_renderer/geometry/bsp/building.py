"""Builds a BSP tree a whole level at a time, so that numpy does the work and nothing recurses."""

import contextlib
import functools
import sys
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...errors import LimitError
from .nodes import NO_NODE, Floats, Integers, Nodes
from .pieces import Pieces, triangulate
from .polygons import Polygons
from .splitters import NO_OWNER, Splitters, own_normals

MAX_BSP_PRIMITIVES = 500_000
MAX_BSP_POLYGONS = 2_000_000
# Below that, n primitives may become GROWTH * n + SPARE polygons. Triangles that all cross can need n cubed.
MAX_BSP_GROWTH, BSP_SCRATCH_POLYGONS = 25, 250_000
_MOST_LEVELS_A_POLYGON = 100  # on average, for the most polygons allowed: this bounds the time
_LEVEL_OVERHEAD = 1000  # a level takes as long as this many polygons in it do
_SECONDS_BEFORE_PROGRESS = 1.0


class _Grown(NamedTuple):
    polygons: Polygons
    planes: Floats
    children: Integers
    members: Integers  # the polygons that are left, and the node of each
    homes: Integers


def check_primitive_count(count: int) -> None:
    if count > MAX_BSP_PRIMITIVES:
        raise LimitError(f"a BSP tree of {count:,} primitives: the limit is {MAX_BSP_PRIMITIVES:,}")


def build(primitives: Floats, sizes: Integers, tries: int, seed: int) -> tuple[Nodes, Pieces]:
    """The tree with the fewest polygons of several tries. In a node, pieces keep the order of their sources.

    `primitives` is (n, 3, 3); lines and points, whose `sizes` are 2 and 1, repeat their last corner.
    """
    check_primitive_count(len(primitives))
    kept = np.flatnonzero(_can_show(primitives, sizes))
    primitives, sizes = primitives[kept], sizes[kept]
    limit = min(MAX_BSP_GROWTH * len(kept) + BSP_SCRATCH_POLYGONS, MAX_BSP_POLYGONS)
    with _progress(tries) as show:
        best = _grow(primitives, sizes, np.random.default_rng([seed, 0]), limit, functools.partial(show, 0))
        if best is None:
            raise LimitError(
                f"a BSP tree of {len(kept):,} primitives: they cross so often that it would pass the limit of "
                f"{limit:,} polygons, or of {_MOST_LEVELS_A_POLYGON} levels for each"
            )
        for attempt in range(1, tries):
            if len(best.members) == len(kept):
                break
            random = np.random.default_rng([seed, attempt])
            report = functools.partial(show, attempt)
            best = _grow(primitives, sizes, random, limit, report, beat=len(best.members)) or best

    order = np.lexsort([best.polygons.sources[best.members], best.homes])
    pieces, counts = triangulate(best.polygons, best.members[order], primitives)
    node_counts = np.bincount(best.homes[order], counts, len(best.planes)).astype(np.int64)
    return Nodes(best.planes, best.children, node_counts), pieces._replace(sources=kept[pieces.sources])


def _can_show(primitives: Floats, sizes: Integers) -> np.ndarray:
    """False where a corner is past float32's range or not a number, a triangle has no area or a line no length."""
    with np.errstate(all="ignore"):
        finite = (np.abs(primitives) <= np.finfo(np.float32).max).all(axis=(1, 2))
        first, second = (primitives[:, 1:] - primitives[:, :1]).transpose(1, 0, 2)
        lengths = np.linalg.norm(first, axis=1)
        has_area = np.linalg.norm(np.cross(first, second), axis=1) > 1e-12 * lengths * np.linalg.norm(second, axis=1)
    return finite & np.choose(sizes - 1, [True, lengths > 0, has_area])


def _grow(
    primitives: Floats,
    sizes: Integers,
    random: np.random.Generator,
    limit: int,
    report: Callable[[float], None],
    beat: float = np.inf,
) -> _Grown | None:
    """One try. None if it passes the limit, or cannot have fewer polygons than `beat`."""
    polygons = Polygons(primitives, sizes)
    splitters = Splitters(polygons, own_normals(primitives, sizes, random), random)
    members = np.arange(len(primitives))  # the open nodes' polygons, node by node
    counts = np.array([len(members)])
    stalled = np.zeros(1, bool)
    nothing = np.zeros(0, np.int64)
    levels = [(np.zeros((0, 4)), nothing.reshape(0, 2), nothing, nothing)]
    total, first_node, work = len(members), 0, 0

    while len(members):
        planes, owners = splitters.choose(members, counts, stalled)
        node = np.repeat(np.arange(len(counts)), counts)
        in_front, behind = polygons.sides(members, planes.take(node, axis=1))
        owners = owners[owners != NO_OWNER]
        in_front[owners] = behind[owners] = False  # whatever rounding says, so that building ends
        cut, settled = in_front & behind, ~(in_front | behind)
        total += int(cut.sum())
        work += len(members) + _LEVEL_OVERHEAD
        if total > limit or total >= beat or work > _MOST_LEVELS_A_POLYGON * limit:
            return None

        whole = in_front ^ behind
        parts = polygons.split(members[cut], planes.take(node[cut], axis=1)) if cut.any() else ()
        branch = np.concatenate([2 * node[whole] + behind[whole], 2 * node[cut], 2 * node[cut] + 1])
        branch_counts = np.bincount(branch, minlength=2 * len(counts))
        grows = branch_counts > 0
        children = np.where(grows, first_node + len(counts) + np.cumsum(grows) - 1, NO_NODE)
        levels.append((planes.T, children.reshape(-1, 2), members[settled], first_node + node[settled]))

        members = np.concatenate([members[whole], *parts])[np.argsort(branch, kind="stable")]
        first_node += len(counts)
        stalled = (branch_counts >= np.repeat(counts, 2))[grows]
        counts = branch_counts[grows]
        # A node of n polygons has about log n levels to go.
        to_do = float((counts * np.log2(counts + 1)).sum())
        report(work / (work + to_do))
    return _Grown(polygons, *map(np.concatenate, zip(*levels)))


@contextlib.contextmanager
def _progress(tries: int) -> Iterator[Callable[[int, float], None]]:
    """A bar that appears only on a terminal, and only once building has taken a while."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda attempt, share: None
        return
    from tqdm import tqdm

    layout = "Building a BSP tree {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=tries, delay=_SECONDS_BEFORE_PROGRESS, leave=False, bar_format=layout, miniters=0) as bar:

        def show(attempt: int, share: float) -> None:
            bar.update(max(min(attempt + share, tries - 1e-6) - bar.n, 0))

        yield show
