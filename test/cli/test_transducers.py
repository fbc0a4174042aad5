"""The direct methods undo a transducer. The responses here are applied by NumPy."""

import numpy as np
import pytest
from test_scanners import SETUP, TV

import exact
from exact import GAUSSIANS, GAUSSIANS_3D, ROUNDING, error

RING = "--ring 1 --sampling-rate 100 --sound-speed 1000 --size 64 --spacing 0.02"
TRUTH = exact.image(GAUSSIANS, (64, 64), 0.02)
PULSE = 7 * np.array([0.0, 0.1, 0.5, 1.0, 0.3, -0.6, -0.7, -0.2, 0.2, 0.1])  # ringing, with its peak at sample 3


def band(traces, rate, centre, width):
    length = 4 * traces.shape[1]
    gain = 0.5 ** ((np.fft.rfftfreq(length, 1 / rate) - centre) / (0.5 * width * centre)) ** 2
    return np.fft.irfft(np.fft.rfft(traces, length) * gain)[:, : traces.shape[1]]


def convolved(traces, zero):
    np.save("pulse.npy", PULSE)
    return np.array([np.convolve(trace, PULSE)[zero : zero + len(trace)] for trace in traces])


def noisy(traces, ratio, colour=lambda white: white, seed=3):
    noise = colour(np.random.default_rng(seed).normal(size=traces.shape))
    return traces + ratio * noise * np.linalg.norm(traces) / np.linalg.norm(noise)


def ideal(wave="2d"):
    """Longer than the 300 samples that are kept, since a response looks ahead."""
    return exact.waves(GAUSSIANS, exact.ring(151), np.arange(600) / 100, wave, 800)


@pytest.mark.parametrize("wave", ["2d", "sheet"])
@pytest.mark.parametrize("method", ["galerkin", "fbp"])
def test_exact_data_come_back(itkpat, wave, method):
    flags = [RING, "--wave", wave, "--method", method]
    data = band(ideal(wave), 100, 3, 1.2)[:, :300]
    assert error(itkpat.reconstruct(data, *flags), TRUTH) > 0.3
    assert "damping" not in itkpat.results
    assert error(itkpat.reconstruct(data, *flags, "--transducer 3,1.2"), TRUTH) < (5e-3 if wave == "2d" else 0.05)
    assert "damping" in itkpat.stderr
    for zero, word in (3, "peak"), (5, "middle"), (1, "1"):
        data = convolved(ideal(wave), zero)[:, :300]
        assert (
            error(itkpat.reconstruct(data, *flags, "--impulse-response pulse.npy --impulse-zero", word), TRUTH) < 3e-5
        )


@pytest.mark.parametrize("rate", [100, 250, 1000, 60])
def test_a_response_at_its_own_rate(itkpat, rate):
    def pulse(time):
        return np.exp(-((time / 0.06) ** 2)) * np.cos(30 * time + 0.5)

    data = np.array([np.convolve(trace, pulse(np.arange(-30, 31) / 100))[30:330] for trace in ideal()])
    times = np.arange(-0.3 * rate, 0.3 * rate + 1) / rate
    np.savetxt("pulse.csv", np.c_[1000 * times, pulse(times)], delimiter=",", header="time (ns),volts", comments="")
    assert error(itkpat.reconstruct(data, RING, "--impulse-response pulse.csv --impulse-zero middle"), TRUTH) < 1e-4


@pytest.mark.parametrize(("flags", "bound"), [("", 5e-3), ("--method fbp", 4e-3), ("--regularize hessian", 7e-3)])
def test_volume(itkpat, flags, bound):
    data = convolved(exact.waves(GAUSSIANS_3D, exact.sphere(600), np.arange(100) / 40, "3d"), 3)
    setup = (
        "--sphere 1 --sampling-rate 40 --sound-speed 1000 --size 26,24,22 --spacing 0.05 --impulse-response pulse.npy"
    )
    assert error(itkpat.reconstruct(data, setup, flags), exact.image(GAUSSIANS_3D, (26, 24, 22), 0.05)) < bound


@pytest.mark.parametrize(("wave", "bound"), [("2d", 0.045), ("sheet", 0.07)])
def test_a_penalty_undoes_phase_and_gain_on_a_grid_that_cuts_the_sources(itkpat, wave, bound):
    data = noisy(convolved(ideal(wave), 3)[:, :300], 0.05)
    flags = [RING.replace("64", "31,25"), "--impulse-response pulse.npy --regularize hessian --wave", wave]
    assert error(itkpat.reconstruct(data, *flags), exact.image(GAUSSIANS, (31, 25), 0.02)) < bound
    assert "damping" not in itkpat.results


@pytest.mark.parametrize("coloured", [False, True])
def test_the_damping_follows_the_noise_and_is_near_the_best(itkpat, coloured):
    clean = band(itkpat.simulate("vessels --detector-count 200 --samples 376 --truth t.npy", SETUP), 125, 8, 1)
    flags, truth, dampings = [SETUP, "--transducer 8,1"], np.load("t.npy"), []
    for ratio in 0.05, 1:
        data = noisy(clean, ratio, lambda white: band(white, 125, 10, 1.5) if coloured else white)
        image = itkpat.reconstruct(data, *flags)
        dampings.append(itkpat.results["damping"])
        assert np.array_equal(itkpat.reconstruct(data, *flags, f"--damping {dampings[-1]}"), image)
        others = (itkpat.reconstruct(data, *flags, f"--damping {dampings[-1] * factor}") for factor in (0.2, 5))
        assert error(image, truth) < 1.15 * min(error(other, truth) for other in others)
    assert dampings[1] > 20 * dampings[0]

    data[:, :60] = 0  # muting is no sign of quiet
    itkpat.reconstruct(1e-6 * data, *flags)
    assert 0.5 < itkpat.results["damping"] / dampings[1] < 2


def test_each_frame_of_a_stack_has_its_own_damping(itkpat):
    clean = band(ideal(), 100, 3, 1.2)[:, :300]
    stack = np.stack([noisy(clean, 0.02 * 2**n, seed=n) for n in range(5)])
    flags = [RING.replace("64 --spacing 0.02", "240 --spacing 0.005"), "--transducer 3,1.2"]  # they go as a bundle
    images = itkpat.reconstruct(stack, *flags, "--threads 2")
    dampings = itkpat.results["damping"]
    for n in 0, 4:
        assert error(images[n], itkpat.reconstruct(stack[n], *flags, "--threads 1")) < ROUNDING
        assert itkpat.results["damping"] == dampings[n]
    assert dampings[4] > dampings[0]


@pytest.mark.parametrize("method", ["galerkin", "fbp"])
def test_total_variation_fills_in_band_limited_discs(itkpat, method):
    data = itkpat.simulate("discs --detector-count 100 --samples 376 --truth t.npy", SETUP)
    result = itkpat.reconstruct(
        noisy(band(data, 125, 10, 0.8), 0.05), SETUP, TV, "--transducer 10,0.8 --method", method
    )
    assert error(result, np.load("t.npy")) ** 2 < 0.02


def test_flags_that_are_wrong_or_idle(itkpat):
    data = convolved(ideal(), 3)[:, :300]
    assert np.array_equal(itkpat.reconstruct(data, RING, "--impulse-response none"), itkpat.reconstruct(data, RING))
    assert not itkpat.reconstruct(0 * data, RING, "--impulse-response pulse.npy").any()
    for flags, saying in [
        ("--damping 0", "--damping"),
        ("--impulse-zero 10", "samples 0 to 9"),
        ("--impulse-zero first", "peak|middle|N"),
    ]:
        itkpat.refuses("reconstruct input.npy -o x.npy --impulse-response pulse.npy", RING, flags, saying=saying)
    for flags in "--damping 1", "--impulse-zero 2", "--damping 1 --transducer 3,1 --regularize tv --iterations 1":
        itkpat.reconstruct(data, RING, flags)
        assert flags.split()[0] + " has no effect" in itkpat.stderr


def test_a_band_that_is_guessed_too_narrow_does_not_blur(itkpat):
    itkpat.run(
        "simulate discs -o g.npy --truth t.npy --detector-count 100 --samples 376 --noise 0.02",
        SETUP,
        "--transducer 8,1.6",
    )
    image = itkpat.reconstruct("g.npy", SETUP, "--transducer 10,0.6")
    assert itkpat.results["damping"] > 0.02
    assert exact.error(image, np.load("t.npy")) < 1
