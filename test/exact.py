"""Closed forms that share no code with the product. A Gaussian is (x, y[, z], sigma, amplitude)."""

import numpy as np
from scipy import special

GAUSSIANS = [(0.2, 0.1, 0.1, 1.0), (-0.3, 0.25, 0.08, 0.7), (0.1, -0.45, 0.08, -0.5)]
GAUSSIANS_3D = [(0.2, 0.1, -0.1, 0.12, 1.0), (-0.3, 0.2, 0.2, 0.1, 0.7)]

# The bound between two reconstructions that differ only in how floats were rounded on the way.
ROUNDING = 3e-6


def ring(count, radius=1.0, start=0.0, step=None):
    angles = np.radians(start + np.arange(count) * (step or 360 / count))
    return radius * np.c_[np.cos(angles), np.sin(angles)]


def sphere(count):
    z = 1 - (2 * np.arange(count) + 1) / count
    azimuth = np.arange(count) * np.pi * (3 - np.sqrt(5))
    return np.c_[np.sqrt(1 - z * z) * np.cos(azimuth), np.sqrt(1 - z * z) * np.sin(azimuth), z]


def waves(gaussians, positions, paths, wave="2d", count=400):
    data = np.zeros((len(positions), len(paths)))
    for *center, sigma, amplitude in gaussians:
        rho = np.linalg.norm(positions - center, axis=1)[:, None]
        before, after = (np.exp(-((rho + sign * paths) ** 2) / (2 * sigma**2)) for sign in (-1, 1))
        if wave == "2d":
            nodes, weights = special.roots_legendre(count)
            k = 3.5 / sigma * (nodes + 1)
            spectrum = 3.5 * sigma * weights * k * np.exp(-((sigma * k) ** 2) / 2)
            data += amplitude * (special.j0(k * rho) * spectrum) @ np.cos(np.outer(k, paths))
        elif wave == "sheet":
            x = rho * paths / sigma**2
            data += amplitude * before * (rho * special.i1e(x) - paths * special.i0e(x)) / (2 * sigma**2)
        else:
            data += amplitude * ((rho - paths) * before + (rho + paths) * after) / (2 * rho)
    return data


def coordinates(size, spacing, center=(0, 0, 0)):
    """x, y[, z] at each element of an image's array."""
    axes = [middle + (np.arange(n) - (n - 1) / 2) * spacing for n, middle in zip(size, center)]  # noqa: B905
    return np.meshgrid(*axes[::-1], indexing="ij")[::-1]


def image(gaussians, size, spacing, center=(0, 0, 0)):
    grid = np.stack(coordinates(size, spacing, center), axis=-1)
    return sum(a * np.exp(-((grid - middle) ** 2).sum(-1) / (2 * sigma**2)) for *middle, sigma, a in gaussians)


def error(values, reference, where=...):
    assert values.shape == reference.shape
    return np.linalg.norm((values - reference)[where]) / np.linalg.norm(reference[where])


def correlation(a, b):
    return np.corrcoef(a.ravel(), b.ravel())[0, 1]


def table(path, rows, header=""):
    np.savetxt(path, rows, delimiter=",", header=header, comments="")
    return path
