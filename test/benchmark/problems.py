"""The benchmark's scans: exact data of Gaussians, seen from a ring or sphere of radius 1 mm."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import exact

SOUND_SPEED = 1500.0


@dataclass
class Problem:
    name: str
    wave: str
    side: int
    detectors: int
    samples: int
    duration: float  # as path length
    width: float = 1.12  # of the grid
    zoom: float = 1.0  # enlarges the Gaussians, so that a finer grid can show the same scan

    @property
    def dimension(self):
        return 3 if self.wave == "3d" else 2

    @property
    def spacing(self):
        return self.width / self.side

    @property
    def step(self):
        return self.duration / self.samples

    @property
    def updates(self):
        return self.side**self.dimension * self.detectors

    @cached_property
    def positions(self):
        """Always with three columns."""
        flat = np.c_[exact.ring(self.detectors), np.zeros(self.detectors)]
        return exact.sphere(self.detectors) if self.dimension == 3 else flat

    @cached_property
    def gaussians(self):
        """Twelve, of 3 to 6 pixels."""
        random = np.random.default_rng(7)
        middles = random.uniform(-0.3, 0.3, (12, self.dimension))
        return np.c_[middles, self.zoom * self.spacing * random.uniform(3, 6, 12), random.uniform(0.3, 1, 12)]

    @cached_property
    def traces(self):
        positions, paths = self.positions[:, : self.dimension], self.step * np.arange(self.samples)
        nodes = int(4 * self.duration / self.spacing)
        return exact.waves(self.gaussians, positions, paths, self.wave, nodes).astype(np.float32)

    @cached_property
    def truth(self):
        return exact.image(self.gaussians, (self.side,) * self.dimension, self.spacing)

    @cached_property
    def filtered(self):
        """Traces whose mean at each pixel's distances is the image, for the programs that only delay and sum."""
        t = self.step * np.arange(self.samples)
        derivative = np.gradient(t * self.traces, self.step, axis=1)
        if self.wave == "3d":
            return np.ascontiguousarray(-2 * derivative / np.maximum(t, self.step), np.float32)
        # The integral of 1 / sqrt(t^2 - r^2) over each sample.
        edges = np.append(t, t[-1] + self.step) - self.step / 2
        radii = np.maximum(t, self.step)[:, None]
        weights = np.diff(np.arccosh(np.maximum(edges / radii, 1)), axis=1)
        return np.ascontiguousarray(-2 * derivative @ weights.T, np.float32)

    @property
    def keywords(self):
        return {
            "wave": self.wave,
            "sampling_rate": SOUND_SPEED / 1000 / self.step,
            "sound_speed": SOUND_SPEED,
            "size": self.side,
            "spacing": self.spacing,
        }


@dataclass
class Flat(Problem):
    """A line, or a square raster, of `detectors` along the grid's first face. The grid lies in front of it."""

    @property
    def across(self):
        return round(self.detectors ** (1 / (self.dimension - 1)))

    @property
    def pitch(self):
        return self.width / self.across

    @cached_property
    def positions(self):
        along = exact.coordinates((self.across,) * (self.dimension - 1), self.pitch)
        depth = np.full(self.detectors, -0.5 * (self.width + self.spacing))
        return np.stack([*(axis.ravel() for axis in along), depth, 0 * depth][:3], axis=1)

    @cached_property
    def traces(self):
        parts = np.array_split(self.positions[:, : self.dimension], 1 + self.detectors // 4096)
        paths = self.step * np.arange(self.samples)
        return np.concatenate([exact.waves(self.gaussians, part, paths, self.wave).astype("f4") for part in parts])

    @property
    def keywords(self):
        return super().keywords | {"center": ",".join("0" * self.dimension)}


RING = Problem("ring", "2d", 512, 512, 2048, 3.0)
SPHERE = Problem("sphere", "3d", 128, 4096, 700, 2.1)

# PATATO's model is that of a sheet, and its matrix for RING would take tens of gigabytes.
SHEET = Problem("sheet", "sheet", 192, 256, 1024, 2.1)
PLANE = Flat("plane", "3d", 128, 128**2, 256, 1.68)
PROBLEMS = {problem.name: problem for problem in (RING, SPHERE, SHEET, PLANE)}
