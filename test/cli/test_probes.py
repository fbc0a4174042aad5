"""The envelope and the f-number, which users of linear probes expect."""

import numpy as np
import pytest
from scipy import signal

import exact

POSITIONS = np.c_[0.1 * (np.arange(160) - 79.5), np.zeros(160)]
FLAGS = "--line 0.1 --sampling-rate 50 --sound-speed 1500 --wave sheet --size 61,161 --spacing 0.025 --center 0,8"


def narrow_band(positions=POSITIONS, source=(0, 8), wave="sheet"):
    traces = exact.waves([(*source, 0.04, 1)], positions, 0.03 * np.arange(450), wave)
    f = np.fft.rfftfreq(900, 1 / 50)
    return np.fft.irfft(np.fft.rfft(traces, 900) * np.exp(-(((f - 5) / 1.2) ** 2) / 2))[:, :450]


@pytest.mark.parametrize("method", ["galerkin", "fbp"])
def test_the_envelope_is_that_of_the_image_along_the_depth(itkpat, method):
    traces = narrow_band()
    image = itkpat.reconstruct(traces, FLAGS, "--method", method)
    envelope = itkpat.reconstruct(traces, FLAGS, "--envelope --method", method)
    assert exact.error(envelope, np.abs(signal.hilbert(image, axis=0))) < 4e-5
    assert exact.error(np.abs(image), envelope) > 0.4


def test_the_envelope_follows_an_array_that_looks_along_x_and_ignores_offsets_and_phase(itkpat):
    traces = narrow_band()
    expected = itkpat.reconstruct(traces, FLAGS, "--envelope")
    turned = FLAGS.replace("--line 0.1", "").replace("61,161", "161,61").replace("0,8", "8,0")
    raw = (signal.hilbert(traces) * np.exp(1j)).real + np.random.default_rng(0).normal(size=(160, 1))
    image = itkpat.reconstruct(raw, turned, "--detectors", exact.table("d.csv", POSITIONS[:, ::-1]), "--envelope")
    assert exact.error(image.T, expected) < 4e-5


def test_the_envelope_of_a_stack_of_volumes(itkpat):
    plane = np.stack([*exact.coordinates((24, 24), 0.15), np.zeros((24, 24))], -1).reshape(-1, 3)
    traces = narrow_band(plane, (0, 0, 4), "3d")
    flags = "--sampling-rate 50 --sound-speed 1500 --size 13,13,81 --spacing 0.04 --center 0,0,4 --detectors d.csv"
    exact.table("d.csv", plane)
    expected = np.abs(signal.hilbert(itkpat.reconstruct(traces, flags), axis=0))
    envelopes = itkpat.reconstruct(np.array([traces, -2 * traces]), flags, "--envelope")
    assert exact.error(envelopes, np.array([expected, 2 * expected])) < 2e-3


def test_the_iterative_envelope_is_not_cut_by_non_negativity(itkpat):
    flags = FLAGS, "--method iterative --envelope --iterations 5 --regularize tv --strength 1e-4"
    traces = narrow_band()
    envelope = itkpat.reconstruct(traces, *flags)
    assert np.array_equal(itkpat.reconstruct(traces, *flags, "--nonnegative"), envelope)
    assert exact.correlation(envelope, itkpat.reconstruct(traces, FLAGS, "--envelope")) > 0.98


@pytest.mark.parametrize("method", ["galerkin", "fbp"])
@pytest.mark.parametrize("number", [1, 2])
def test_a_pixel_hears_an_aperture_of_its_depth_over_the_f_number(itkpat, method, number):
    traces = narrow_band()
    apart = np.abs(POSITIONS[:, :1]) * 2 * number / 8  # 1 at the aperture's edge
    aperture = f"--f-number {number}"

    def about_source(part, *flags):
        image = itkpat.reconstruct(traces * part, FLAGS, "--time-axis last --baseline none --method", method, *flags)
        return image[78:83, 28:33]

    def at_source(part, *flags):
        return about_source(part, *flags)[2, 2]

    whole = at_source(apart < 1, aperture)
    assert abs(at_source(apart > 1.05, aperture)) < 5e-6 * whole
    assert abs(at_source(apart < 0.7, aperture) - at_source(apart < 0.7)) < 1e-5 * whole
    assert 0.8 < whole / at_source(apart < 1) < 0.95
    # The loops with and without an aperture must round distances alike, or Galerkin's solve parts them by 2e-5.
    # One pixel can agree by luck, so these are 25, with detectors that all of them hear fully.
    assert np.abs(about_source(apart < 0.5, aperture) - about_source(apart < 0.5)).max() < 3e-6 * whole


def test_bad_f_numbers(itkpat):
    np.save("a.npy", narrow_band())
    itkpat.refuses("reconstruct a.npy -o b.npy --f-number 0", FLAGS, saying="above 0")
    itkpat.run("reconstruct a.npy -o b.npy --f-number 1 --method iterative --iterations 1", FLAGS)
    assert any("--f-number has no effect" in text for text in itkpat.results.get("warnings", []))
