"""The flags for baselines and the phase reach the preparation, whose numbers are in PreparationTest.cxx."""

import numpy as np
import pytest

import exact
from exact import GAUSSIANS, error

RING = "--ring 1 --sampling-rate 125 --sound-speed 1000 --size 64 --spacing 0.025"
TIMES = np.arange(360) / 125
TRACES = exact.waves(GAUSSIANS, exact.ring(96), TIMES)
DRIFT = abs(TRACES).max() * np.random.default_rng(4).normal(1, 0.3, (96, 1)) * np.linspace(0.5, -0.5, 360)


def test_a_drift_is_removed_and_that_is_said(itkpat):
    steady = itkpat.reconstruct(TRACES, RING)
    assert "drift" not in itkpat.stderr
    raw = TRACES + DRIFT
    assert error(itkpat.reconstruct(raw[:, 10:], RING, "--start-time 0.08"), steady) < 2e-3
    assert "drift" in itkpat.stderr
    raw[:, 1:5] = 30
    assert error(itkpat.reconstruct(raw, RING, "--mute-before 0.04"), steady) < 2e-3


@pytest.mark.parametrize("word", ["none", "mean", "linear"])
def test_each_word_for_the_baseline(itkpat, word):
    """The drift is too faint for the automatic choice, and the mean of 2D waves is not zero."""
    steady = itkpat.reconstruct(TRACES, RING)
    raw = TRACES + 5e-4 * DRIFT
    kept, image = itkpat.reconstruct(raw, RING), itkpat.reconstruct(raw, RING, "--baseline", word)
    if word == "none":
        assert np.array_equal(image, kept)
        assert error(itkpat.reconstruct(TRACES + DRIFT, RING, "--baseline none"), steady) > 0.1
    elif word == "mean":
        assert error(image, itkpat.reconstruct(raw - raw.mean(1)[:, None], RING, "--baseline none")) < exact.ROUNDING
    else:
        assert error(image, steady) < error(kept, steady) / 2


def test_phase(itkpat):
    pulses = np.exp(-(((TIMES - np.linspace(0.7, 1.3, 96)[:, None]) / 0.12) ** 2))
    turned, plain = (pulses * np.cos(2 * np.pi * 12 * TIMES + np.radians(angle)) for angle in (-50, 0))
    assert error(itkpat.reconstruct(plain, RING, "--phase -50"), itkpat.reconstruct(turned, RING)) < 1e-5
    itkpat.refuses("reconstruct input.npy -o a.npy --phase nan", RING, saying="--phase")
