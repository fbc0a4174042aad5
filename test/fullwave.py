"""A full-wave solver and bodies for it, which know nothing of rays: refraction and echoes are all there."""

import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy import fft, ndimage

import exact

WATER, RATE, SPACING = 1490.0, 18, 0.1


def ellipse(x, y, center, a, b, degrees=0.0):
    """The scaled distance from the centre: 1 on the outline."""
    turned = ((x - center[0]) + 1j * (y - center[1])) * np.exp(-1j * np.radians(degrees))
    return np.hypot(turned.real / a, turned.imag / b)


def sources(level, spacing, seed, skin=0.4, vessels=40):
    """A line of skin just within level = 1, a faint background, and small vessels."""
    random = np.random.default_rng(seed)
    depth = ndimage.distance_transform_edt(level < 1) * spacing
    pressure = 0.1 * (depth > 0) + skin * np.exp(-(((depth - 2.5 * spacing) / spacing) ** 2) / 2) * (depth > 0)
    rows, columns = np.indices(level.shape)
    for row, column in random.permutation(np.argwhere(depth > 6 * spacing))[:vessels]:
        sigma = random.uniform(1.0, 2.5)
        pressure += random.uniform(0.4, 1) * np.exp(-((rows - row) ** 2 + (columns - column) ** 2) / (2 * sigma**2))
    return ndimage.gaussian_filter(pressure, 1.0)


def record(pressure, speeds, spacing, positions, rate, samples, substeps=2):
    """By the k-space method, on a square, centred grid that is so large that no wave comes round its edge in time.

    Detectors move to its points. It gives the traces and their positions.
    """
    size = len(pressure)
    nodes = np.rint(positions / spacing + (size - 1) / 2).astype(int)
    step = 1 / (rate * substeps)
    k = 2 * np.pi * np.hypot(fft.fftfreq(size, spacing)[:, None], fft.rfftfreq(size, spacing))
    reference = (speeds.min() + speeds.max()) / 2
    symbol = (4 * np.sin(1e-3 * reference * k * step / 2) ** 2).astype(np.float32)
    gain = ((speeds / reference) ** 2).astype(np.float32)

    def pull(field):
        return gain * fft.irfft2(symbol * fft.rfft2(field), field.shape)

    now = pressure.astype(np.float32)
    before = now - pull(now) / 2
    traces = np.empty((len(nodes), samples), np.float32)
    for n in range(samples * substeps):
        if n % substeps == 0:
            traces[:, n // substeps] = now[nodes[:, 1], nodes[:, 0]]
        before, now = now, 2 * now - before - pull(now)
    return traces, (nodes - (size - 1) / 2) * spacing


@dataclass
class Scan:
    """A ring about a body. The truth and the speeds lie on the grid of flags()."""

    traces: np.ndarray
    positions: np.ndarray
    truth: np.ndarray
    speeds: np.ndarray

    def flags(self, grid=True, speed=WATER):
        exact.table("detectors.csv", self.positions)
        own = f"--size {len(self.truth)} --spacing {SPACING} --center 0,0" if grid else ""
        return f"--detectors detectors.csv --sampling-rate {RATE} --sound-speed {speed} {own}"


def _scan(tissue, organs=(), zoom=1.0, vessels=16, detectors=176):
    """`zoom` enlarges the ring, the body and the grid, but not the vessels."""
    shown, margin = 2 * round(52 * zoom) + 1, round(96 * zoom)
    x, y = (axis / zoom for axis in exact.coordinates((shown + 2 * margin,) * 2, SPACING))
    level = ellipse(x, y, (0.3, -0.2), 4.4, 3.4, 30)
    speeds = np.where(level < 1, tissue, WATER)
    for center, radius, speed in organs:
        speeds[ellipse(x, y, center, radius, radius) < 1] = speed
    pressure = sources(level, SPACING, 4, vessels=vessels)
    part = np.s_[margin:-margin, margin:-margin]
    traces, positions = record(pressure, speeds, SPACING, exact.ring(detectors, 7.5 * zoom), RATE, round(190 * zoom))
    return Scan(traces, positions, pressure[part], speeds[part].astype(np.float32))


@cache
def uniform():
    return _scan(WATER)


@cache
def two_speeds():
    return _scan(1565.0)


@cache
def organs():
    return _scan(1565.0, [((1.8, 0.6), 1.3, 1480.0), ((-1.5, -1.2), 1.2, 1620.0)])


@cache
def mouse_sized():
    """293 x 293 pixels from 384 detectors and 532 samples."""
    return _scan(1545.0, [((1.8, 0.6), 1.2, 1480.0), ((-1.5, -1.2), 1.1, 1590.0)], 2.8, 90, 384)


def store(folder):
    """For FullWaveTest.cxx, as text: the sizes; each detector's position and trace; the truth; the speeds."""
    folder.mkdir(exist_ok=True)
    for make in uniform, two_speeds, organs:
        scan = make()
        sizes = [*scan.traces.shape, RATE, len(scan.truth), SPACING]
        parts = sizes, np.c_[scan.positions, scan.traces], scan.truth, scan.speeds
        np.savetxt(folder / f"{make.__name__}.txt", np.concatenate([np.ravel(part) for part in parts]), "%.9g")


if __name__ == "__main__":
    store(Path(sys.argv[1]))
