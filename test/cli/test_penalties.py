"""The flags for penalties reach the regularization, whose numbers are in RegularizationTest.cxx."""

import numpy as np
import pytest

import exact
from exact import error

RING = "--ring 1 --sampling-rate 30 --sound-speed 1000 --size 24 --spacing 0.05"
TRACES = exact.waves(exact.GAUSSIANS, exact.ring(50), np.arange(64) / 30)
NOISY = TRACES + 0.5 * TRACES.std() * np.random.default_rng(0).normal(size=TRACES.shape)


@pytest.mark.parametrize("method", ["galerkin", "fbp"])
def test_the_strengths_that_are_chosen_are_said_and_can_be_given_back(itkpat, method):
    flags = RING, "--nonnegative --method", method, "--regularize"
    image = itkpat.reconstruct(NOISY, *flags, "tikhonov,hessian,tv")
    tikhonov, hessian, tv = itkpat.results["strength"]
    assert all(f"{name} strength" in itkpat.stderr for name in ("tikhonov", "hessian", "tv"))
    assert image.min() >= 0
    given = itkpat.reconstruct(NOISY, *flags, f"tv,tikhonov,hessian --strength {tv},{tikhonov},{hessian}")
    assert itkpat.results["strength"] == [tv, tikhonov, hessian]
    assert error(given, image) < 1e-4


def test_each_word_is_its_own_penalty(itkpat):
    """Each leaves the least of what it measures."""
    images = {name: itkpat.reconstruct(NOISY, RING, "--strength 1000 --regularize", name) for name in ("tv", "hessian")}
    assert itkpat.results["strength"] == 1000
    assert np.ptp(images["tv"]) < np.ptp(images["hessian"]) / 2
    for penalties in "tv,tv", "hessian,none", "laplace":
        itkpat.refuses("reconstruct input.npy -o x.npy", RING, "--regularize", penalties, saying="--regularize")
