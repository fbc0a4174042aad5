"""PHOTOACOUSTIC_SIMD picks the instruction set of the vector loops."""

import numpy as np
import pytest

import exact
from smallscan import DATA, FLAGS

VARIABLE = "PHOTOACOUSTIC_SIMD"


@pytest.fixture
def targets(itkpat, monkeypatch):
    """Those that this processor has, with the best first, as a refusal lists them."""
    np.save("scan.npy", DATA)
    monkeypatch.setenv(VARIABLE, "abacus")
    said = itkpat.call("reconstruct scan.npy -o image.npy", FLAGS).stderr
    return said.split("Choose from: ")[1].strip(".\n").split(", ")


def test_each_target_gives_the_image_in_its_own_rounding(itkpat, monkeypatch, targets):
    images = {}
    for name in ["", *targets]:
        monkeypatch.setenv(VARIABLE, name.lower())
        images[name] = itkpat.reconstruct("scan.npy", FLAGS, "--method fbp")
        assert exact.error(images[name], images[""]) < 1e-6
    assert np.array_equal(images[targets[0]], images[""])
    if {"AVX2", "SSE4"} <= set(targets):  # only the first fuses a product with a sum
        assert not np.array_equal(images["AVX2"], images["SSE4"])


@pytest.mark.parametrize("projector", ["radial", "fourier"])
@pytest.mark.parametrize("verb", ["reconstruct", "simulate"])
def test_an_unknown_name_is_refused(itkpat, targets, verb, projector):
    flags = FLAGS.replace("--ring 10", "--line 1 --center 0,12").replace("--baseline none", "")
    source = {"reconstruct": "scan.npy", "simulate": "vessels"}[verb]
    itkpat.refuses(verb, source, "-o out.npy --projector", projector, flags, saying=[VARIABLE, "'abacus'", "no SIMD"])


def test_a_target_that_the_processor_lacks_is_refused(itkpat, monkeypatch, targets):
    if "SSE4" not in targets or "AVX3" in targets:
        pytest.skip("needs an x86 processor without AVX-512")
    monkeypatch.setenv(VARIABLE, "AVX3")
    itkpat.refuses("reconstruct scan.npy -o image.npy", FLAGS, saying=["'AVX3'", "this processor lacks"])
