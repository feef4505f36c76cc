"""Bézier and B-spline bases, as matrices that turn control points into samples."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def bernstein(order: int, at: ArrayLike) -> Array:
    """(samples, order) weights for parameters from 0 to 1."""
    t, i = np.asarray(at, np.float64)[:, None], np.arange(order)
    return np.array([math.comb(order - 1, each) for each in range(order)]) * t**i * (1 - t) ** i[::-1]


def bernstein_slopes(order: int, at: ArrayLike) -> Array:
    """The derivatives of `bernstein`."""
    lower = bernstein(order - 1, at)
    return (1 - order) * np.diff(lower, axis=1, prepend=0.0, append=0.0)


def b_spline(knots: Array, order: int, at: Array, near: Array) -> tuple[NDArray[np.int64], Array, Array]:
    """Cox and de Boor's recurrence: (samples, order) control point numbers, their weights and the weights' derivatives.

    Each sample is taken from the polynomial piece in which `near` lies, which settles the side of a crease.
    """
    first, last = knots.searchsorted(knots[order - 1], "right") - 1, knots.searchsorted(knots[-order]) - 1
    span = np.clip(knots.searchsorted(near, "right") - 1, first, last)[:, None]
    weights, slopes = np.ones((len(at), 1)), np.zeros((len(at), 1))
    for degree in range(1, order):
        low, high = knots[span + np.arange(1 - degree, 1)], knots[span + np.arange(1, degree + 1)]
        shares = weights / (high - low)
        weights = np.zeros((len(at), degree + 1))
        weights[:, :-1] = shares * (high - at[:, None])
        weights[:, 1:] += shares * (at[:, None] - low)
        if degree == order - 1:
            slopes = -degree * np.diff(shares, axis=1, prepend=0.0, append=0.0)
    return span + np.arange(1 - order, 1), weights, slopes


def on_grid(u_weights: Array, v_weights: Array, points: Array) -> Array:
    """(..., u samples, v samples, size) from control points of (..., u order, v order, size)."""
    return np.moveaxis(u_weights @ np.moveaxis(points, -1, -3) @ v_weights.T, -3, -1)


def surface_normal(point: Any, along_u: Any, along_v: Any) -> tuple[Any, Any, Any]:
    """Of length 1 or 0. Each argument is x, y, z and perhaps w, as numbers or as arrays."""
    if len(point) == 4:
        along_u, along_v = (
            [slope[i] * point[3] - point[i] * slope[3] for i in range(3)] for slope in (along_u, along_v)
        )
    (a, b, c), (d, e, f) = along_u, along_v
    x, y, z = b * f - c * e, c * d - a * f, a * e - b * d
    length = (x * x + y * y + z * z) ** 0.5
    length += length == 0
    return x / length, y / length, z / length
