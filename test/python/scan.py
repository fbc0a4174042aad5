"""One scan in closed form, which the tests of all front ends share."""

import numpy as np

import exact

KEYWORDS = {"ring": 1, "sampling_rate": 150, "sound_speed": 1500, "size": (80, 64), "spacing": 0.02}
FLAGS = "--ring 1 --sampling-rate 150 --sound-speed 1500 --size 80,64 --spacing 0.02"
GRID = {"size": (80, 64), "spacing": 0.02}
TRACES = exact.waves(exact.GAUSSIANS, exact.ring(128), 0.01 * np.arange(300)).astype(np.float32)
TRUTH = exact.image(exact.GAUSSIANS, (80, 64), 0.02)
STACK = np.stack([TRACES * (1 + frame) for frame in range(5)])


def same(a, b):
    return np.array_equal(a, b)


def close(a, b):
    """The same but for rounding."""
    return exact.error(np.asarray(a), np.asarray(b)) < 6e-6
