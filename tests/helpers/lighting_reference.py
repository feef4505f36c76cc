"""The formulas of docs/lighting.md in numpy, in their textbook forms. It shares no code with the renderer."""

import numpy as np

from wgpu_renderer.state.lighting import Lighting


def unit(vectors):
    length = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.divide(vectors, length, out=np.zeros(np.shape(vectors)), where=length > 0)


def dot(a, b):
    return (a * b).sum(axis=-1, keepdims=True)


def cook_torrance(style, specular, shininess, n, to_light, to_eye):
    half = unit(to_light + to_eye)
    alpha = np.sqrt(2 / (shininess + 2)) if style.roughness is None else max(style.roughness, 0.03) ** 2
    f0 = specular * np.clip(8 * alpha**2, 0.04, 1) if style.f0 is None else np.array([style.f0])
    nl, nv = np.maximum(dot(n, to_light), 1e-100), np.maximum(np.abs(dot(n, to_eye)), 1e-100)
    d = alpha**2 / (np.pi * (dot(n, half) ** 2 * (alpha**2 - 1) + 1) ** 2)
    smith = [(np.sqrt(1 + alpha**2 * (1 / cosine**2 - 1)) - 1) / 2 for cosine in (nl, nv)]
    g = 1 / (1 + sum(smith))
    f90 = np.minimum(50 * f0.max(axis=-1, keepdims=True), 1)
    f = f0 + (f90 - f0) * (1 - dot(half, to_eye)) ** 5
    return np.pi * d * g * f / (4 * nl * nv) * nl


def highlight(style, specular, shininess, n, to_light, to_eye):
    if style.model == "cook-torrance":
        return cook_torrance(style, specular, shininess, n, to_light, to_eye)
    if style.model == "phong":
        return specular * np.maximum(dot(2 * dot(n, to_light) * n - to_light, to_eye), 0) ** shininess
    blinn = np.maximum(dot(n, unit(to_light + to_eye)), 0) ** shininess
    return specular * (blinn > 0.5 if style.model == "toon" else blinn)


def diffuse_term(style, diffuse, colors, cosines):
    """`colors` are the lights' as they arrive, (lights, points, 3)."""
    weights = colors.max(axis=-1, keepdims=True)
    squares = (weights**2).sum(axis=0)
    if style.model == "gooch":
        warm = np.array(style.warm) if style.warm else np.add((0.4, 0.25, 0.0), 0.6 * diffuse)
        cool = np.array(style.cool) if style.cool else np.add((0.0, 0.03, 0.5), 0.1 * diffuse)
        k = (1 + cosines) / 2
        tones = (weights * colors * (k * warm + (1 - k) * cool)).sum(axis=0)
        return tones * np.minimum(weights.sum(axis=0), 1) / np.maximum(squares, 1e-300)
    if style.model == "toon":
        levels = np.ceil(np.clip(cosines - 1e-4, 0, 1) * style.bands) / style.bands
        return diffuse * (colors * levels).max(axis=0) * np.sqrt(squares) / np.maximum(weights.max(axis=0), 1e-300)
    return diffuse * (colors * np.maximum(cosines, 0)).sum(axis=0)


def arrival(light, points):
    """The direction to a light, and attenuation times spot."""
    *place, w = light.position
    offsets = np.divide(place, w) - points if w else np.broadcast_to(place, points.shape)
    distance = np.linalg.norm(offsets, axis=-1, keepdims=True)
    constant, linear, quadratic = light.attenuation if w else (1, 0, 0)
    strength = 1 / (constant + linear * distance + quadratic * distance**2)
    if light.spot_cutoff != 180:
        cosine = -dot(unit(offsets), unit(np.array(light.spot_direction, float)))
        inside = cosine >= np.cos(np.radians(light.spot_cutoff))
        strength = strength * inside * np.maximum(cosine, 0) ** light.spot_exponent
    return unit(offsets), strength


def lit(lighting: Lighting, materials, points, normals):
    """RGBA from 0 to 1 at eye-space points. `materials` has the 16 numbers of a record for each."""
    ambient, diffuse, specular, emission = (materials[:, at : at + 3] for at in (0, 4, 8, 12))
    to_eye = unit(-points) if lighting.local_viewer else np.array([0.0, 0.0, 1.0])
    total = emission + ambient * lighting.ambient[:3]
    colors, cosines = [], []
    for light in lighting.lights:
        to_light, strength = arrival(light, points)
        n = normals * np.where(dot(normals, to_light) < 0, -1, 1) if lighting.sides == "absolute" else normals
        shine = highlight(lighting.style, specular, materials[:, 11:12], n, to_light, to_eye) * (dot(n, to_light) > 0)
        total = total + strength * (ambient * light.ambient[:3] + shine * light.specular[:3])
        colors.append(strength * light.diffuse[:3])
        cosines.append(dot(n, to_light))
    total = total + diffuse_term(lighting.style, diffuse, np.array(colors), np.array(cosines))
    return np.clip(np.hstack([total, materials[:, 7:8]]), 0, 1)
