"""One table for each family of flags that several commands share: where detectors are, and what to read."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import h5py
import numpy as np
from fronts import CLOCK, PATHS, SOURCES, TRACES

import exact

BALLS = [(0.1, -0.05, -0.1, 0.1, 1.0)]
BOX = {"size": (12, 10, 12), "spacing": 0.06, "center": (0.06, 0, -0.06)}
SLICE = {"size": (30, 26), "spacing": 0.04, "center": (0.04, -0.02)}


@dataclass
class Scan:
    """The bounds are for the error of the image, of the traces of its pixels, and of the speed that focuses, in m/s."""

    placing: dict
    positions: np.ndarray
    wave: str
    grid: dict
    sources: list
    bound: float
    simulated: float
    focused: float

    @property
    def keywords(self):
        """It also writes the file that one of them names."""
        with h5py.File("array.h5", "w") as file:
            file["elements"], file["others"] = self.positions / 10, self.positions / 5
        return self.placing | CLOCK | self.grid | {"wave": self.wave, "start_time": 0.08, "threads": 2}

    @cached_property
    def traces(self):
        return exact.waves(self.sources, self.positions, 0.12 + PATHS, self.wave)

    @cached_property
    def sharp_traces(self):
        """Of smaller sources, which a wrong sound speed blurs."""
        return exact.waves([(*at, 0.03, 1) for *at, _, _ in self.sources], self.positions, 0.12 + PATHS, self.wave)

    @cached_property
    def truth(self):
        return exact.image(self.sources, *self.grid.values())


def hemisphere(count):
    z = -(np.arange(count) + 0.5) / count
    azimuth = np.arange(count) * np.pi * (3 - np.sqrt(5))
    return np.c_[np.sqrt(1 - z * z) * np.cos(azimuth), np.sqrt(1 - z * z) * np.sin(azimuth), z]


SCANS = {
    "ring": Scan(
        {"ring": "0.1cm", "start_angle": 30, "angle_step": -5.625},
        exact.ring(64, 1, 30, -5.625),
        "2d",
        SLICE,
        SOURCES,
        5e-4,
        7e-4,
        4,
    ),
    "table": Scan(
        {"detectors": "array.h5", "detector_dataset": "elements", "detector_unit": "cm"},
        exact.ring(64, 1.1, 10),
        "sheet",
        SLICE,
        SOURCES,
        5e-4,
        1.5e-3,
        5,
    ),
    "line": Scan(
        {"line": 0.05},
        np.c_[0.05 * (np.arange(96) - 47.5), np.zeros(96)],
        "2d",
        SLICE | {"center": (0, 0.7)},
        [(0.1, 0.6, 0.06, 1.0)],
        0.4,
        4e-4,
        15,
    ),
    "sphere": Scan({"sphere": 1}, exact.sphere(200), "3d", BOX, BALLS, 0.01, 0.03, 6),
    "hemisphere": Scan({"hemisphere": 1}, hemisphere(150), "3d", BOX, BALLS, 0.25, 0.03, 6),
}

# Each finds the traces in the files of write_readings().
READINGS = {
    "dataset": ("two.h5", {"dataset": "scan/b"}),
    "time first": ("turned.npy", {"time_axis": "first"}),
    "time last": ("plain.npy", {"time_axis": "last"}),
    "count": ("turned.npy", {"detector_count": 64}),
    "stack": ("stack.npy", {"frame": 2, "wavelength": 1}),
    "raw": ("bare.bin", {"raw_type": "float64be", "raw_shape": (64, 150), "raw_offset": 24}),
}


def write_readings(traces=TRACES):
    other = np.roll(traces, 9, axis=1) / 2
    with h5py.File("two.h5", "w") as file:
        file["scan/a"], file["scan/b"] = other, traces
    np.save("plain.npy", traces)
    np.save("turned.npy", traces.T)
    np.save("stack.npy", [[other, other], [other, other], [other, traces]])
    Path("bare.bin").write_bytes(bytes(24) + traces.astype(">f8").tobytes())
