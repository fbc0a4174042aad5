"""Reconstruction and simulation against closed forms, and the symmetries that they must have."""

import numpy as np
import pytest
from scipy import integrate

import exact
from exact import GAUSSIANS, GAUSSIANS_3D, ROUNDING, error

UNIT = "--sampling-rate 100 --sound-speed 1000"
PATHS = np.arange(300) / 100
GRID = "--size 90 --spacing 0.02"


@pytest.mark.parametrize("wave", ["2d", "sheet"])
@pytest.mark.parametrize(
    ("method", "on_ring", "on_ellipse", "at_scale"),
    [("--method galerkin", 5e-5, 1e-3, 1e-4), ("--method fbp", 3e-5, 4e-4, 2e-5)],
)
def test_gaussians_in_2d(itkpat, wave, method, on_ring, on_ellipse, at_scale):
    truth = exact.image(GAUSSIANS, (90, 90), 0.02)
    shuffled = np.random.default_rng(0).permutation(exact.ring(200))
    for positions, flags, bound in [
        (exact.ring(200), "--ring 1", on_ring),
        (exact.ring(200, start=30, step=-1.8), "--ring 1 --start-angle 30 --angle-step -1.8", on_ring),
        (shuffled, "--detectors " + exact.table("shuffled.csv", shuffled), on_ring),
        (shuffled * [1.3, 1.0], "--detectors " + exact.table("ellipse.csv", shuffled * [1.3, 1.0]), on_ellipse),
    ]:
        result = itkpat.reconstruct(
            exact.waves(GAUSSIANS, positions, PATHS, wave), flags, UNIT, GRID, method, "--wave", wave
        )
        assert error(result, truth, np.hypot(*exact.coordinates((90, 90), 0.02)) < 0.95) < bound, flags

    # A real scanner's scale, a late start, and an oblong grid off the centre that cuts through the sources.
    large = [(40 * x, 40 * y, 40 * sigma, a) for x, y, sigma, a in GAUSSIANS]
    data = exact.waves(large, exact.ring(200, 40), 1.54 * (1.25 + np.arange(500) / 8), wave)
    flags = "--ring 0.04m --sampling-rate 8e6Hz --sound-speed 1540 --start-time 1250ns --size 70,41 --spacing 0.6 --center -4,2"
    assert (
        error(itkpat.reconstruct(data, flags, method, "--wave", wave), exact.image(large, (70, 41), 0.6, (-4, 2)))
        < at_scale
    )


def test_cutting_the_tail_leaves_a_bias(itkpat):
    result = itkpat.reconstruct(exact.waves(GAUSSIANS, exact.ring(200), PATHS), "--ring 1 --tail cut", UNIT, GRID)
    assert 1e-2 < error(result, exact.image(GAUSSIANS, (90, 90), 0.02)) < 3e-2


@pytest.mark.parametrize(
    ("method", "in_volume", "in_slice"), [("--method galerkin", 1e-3, 1e-3), ("--method fbp", 1.5e-3, 7e-4)]
)
def test_gaussians_in_3d(itkpat, method, in_volume, in_slice):
    truth = exact.image(GAUSSIANS_3D, (40, 36, 33), 0.035)
    turned = exact.sphere(1500)[::-1] @ np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
    for positions, flags in [
        (exact.sphere(1500), "--sphere 1"),
        (turned, "--detectors " + exact.table("list.csv", turned)),
    ]:
        data = exact.waves(GAUSSIANS_3D, positions, PATHS[:220], "3d")
        assert (
            error(itkpat.reconstruct(data, flags, UNIT, method, "--size 40,36,33 --spacing 0.035"), truth) < in_volume
        )
    middle = itkpat.reconstruct(data, flags, UNIT, method, "--size 40,36 --spacing 0.035")
    assert error(middle, truth[16]) < in_slice


def test_dense_sphere_shows_the_wide_basis_in_one_pass(itkpat):
    data = exact.waves(GAUSSIANS_3D, exact.sphere(3000), PATHS[:220], "3d")
    result = itkpat.reconstruct(data, "--sphere 1 --size 44 --spacing 0.027", UNIT)
    assert error(result, exact.image(GAUSSIANS_3D, (44, 44, 44), 0.027)) < 3e-4
    assert (itkpat.results["basis"], itkpat.results["stop_reason"]) == ("Kaiser-Bessel (2, 14, 2.5)", "direct")


def test_long_line_and_wide_plane_give_the_amplitude(itkpat):
    line = np.c_[(np.arange(800) - 399.5) * 0.05, np.zeros(800)]
    data = exact.waves([(0.0, 0.6, 0.1, 1.0)], line, np.arange(800) / 40, "sheet")
    result = itkpat.reconstruct(
        data, "--line 0.05 --wave sheet --sampling-rate 40 --sound-speed 1000 --size 41 --spacing 0.03"
    )
    assert error(result, exact.image([(0.0, 0.6, 0.1, 1.0)], (41, 41), 0.03, (0, 0.6))) < 0.1
    assert "--method iterative" in itkpat.results["advice"]

    plane = np.stack([*exact.coordinates((80, 80), 0.1), np.zeros((80, 80))], axis=-1).reshape(-1, 3)
    data = exact.waves([(0, 0, 0.4, 0.1, 1.0)], plane, np.arange(200) / 30, "3d")
    flags = "--wave 3d --sampling-rate 30 --sound-speed 1000 --size 9 --spacing 0.04 --center 0,0,0.4"
    assert itkpat.reconstruct(data, "--detectors", exact.table("plane.csv", plane), flags)[4, 4, 4] == pytest.approx(
        0.91, abs=0.02
    )  # its share of the half space


@pytest.mark.parametrize(("wave", "bound"), [("2d", 1.5e-4), ("sheet", 6e-4), ("3d", 2e-4)])
def test_simulated_gaussians(itkpat, wave, bound):
    sources, header, size = (GAUSSIANS_3D, "x,y,z", (56,) * 3) if wave == "3d" else (GAUSSIANS, "x,y", (56, 56))
    positions = exact.sphere(9) if wave == "3d" else exact.ring(9)
    positions[0] = np.array(sources[0][:-2]) + 0.05  # within a source
    flags = ["--detectors", exact.table("d.csv", positions), UNIT, "--samples 300 --wave", wave]
    expected = exact.waves(sources, positions, PATHS, wave)
    assert error(itkpat.simulate(exact.table("p.csv", sources, header + ",sigma,amplitude"), *flags), expected) < 1e-7
    assert error(itkpat.simulate(exact.image(sources, size, 0.035), "--spacing 0.035", *flags), expected) < bound


def test_simulated_disc_and_ball(itkpat):
    def integral(t):
        def mean(r):
            return np.arccos(np.clip((1 + r * r - 0.09) / (2 * r), -1, 1)) / np.pi

        ends = np.arcsin(np.minimum(np.array([0.7, 1.3]) / t, 1))
        return integrate.quad(lambda angle: t * np.sin(angle) * mean(t * np.sin(angle)), *ends, epsabs=1e-12)[0]

    exact.table("disc.csv", [[0, 0, 0.3, 2]], "x,y,radius,amplitude")
    expected = 200 * np.diff([integral(t) for t in PATHS + 0.005], prepend=0)
    assert error(itkpat.simulate("disc.csv --ring 1 --detector-count 2 --samples 300", UNIT)[1], expected) < 1e-7
    ball = itkpat.simulate("disc.csv --sphere 1 --detector-count 2 --samples 300", UNIT)[1]
    inside = np.abs(1 - PATHS) < 0.295
    assert error(ball, 1 - PATHS, inside) < 1e-7
    assert not ball[np.abs(1 - PATHS) > 0.305].any()


def test_noise_is_seeded_and_has_its_ratio(itkpat):
    flags = ["vessels --ring 1 --detector-count 16 --size 64", UNIT]
    clean, first, again, other = (
        itkpat.simulate(*flags, more) for more in ["", "--noise 0.3 --seed 4", "--noise 0.3 --seed 4", "--noise 0.3"]
    )
    assert error(first, clean) == pytest.approx(0.3, rel=2e-7)
    assert np.array_equal(first, again)
    assert error(other, first) > 0.3


def test_solvers_agree_and_a_sampled_generator_is_the_same_basis(itkpat):
    data = itkpat.simulate("discs --ring 1 --detector-count 64", UNIT)
    flags = ["--ring 1 --size 30 --spacing 0.06", UNIT]
    direct = itkpat.reconstruct(data, *flags, "--solver direct")
    assert error(itkpat.reconstruct(data, *flags, "--solver cg --tolerance 1e-9"), direct) < 1e-7
    assert itkpat.results["stop_reason"] == "converged"
    assert error(itkpat.reconstruct(data, *flags), direct) < 1e-4
    itkpat.reconstruct(data, *flags, "--solver cg --iterations 7")
    assert (itkpat.results["iterations"], itkpat.results["stop_reason"]) == (7, "iteration limit")

    np.save("hat.npy", np.outer([0, 0.5, 1, 0.5, 0], [0, 0.5, 1, 0.5, 0]))
    linear = itkpat.reconstruct(data, *flags, "--basis linear")
    assert error(itkpat.reconstruct(data, *flags, "--basis hat.npy --basis-radius 1"), linear) < ROUNDING

    # Even distances look like row numbers, and the first row, "0,1", like a numbered header.
    distances = np.arange(129) / 64
    profile = np.c_[distances, (1 - distances**2 / 4) ** 6]
    np.save("values.npy", profile[:, 1])
    radial = itkpat.reconstruct(data, *flags, "--basis values.npy --basis-radius 2")
    for header in "", "distance,value":
        np.savetxt("profile.csv", profile, "%.9g", ",", header=header, comments="")
        assert error(itkpat.reconstruct(data, *flags, "--basis profile.csv"), radial) < 1e-6


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("method", "rounding"), [("--method galerkin", 3e-6), ("--method fbp", 1.2e-6)])
def test_symmetries(itkpat, seed, method, rounding):
    random = np.random.default_rng(seed)
    positions = exact.ring(40, start=random.uniform(0, 360), step=random.uniform(3, 9)) * [1, 1 + 0.2 * seed]
    a, b = random.normal(size=(2, 40, 250))

    def image(data, detectors=positions, more=""):
        return itkpat.reconstruct(
            data,
            "--detectors",
            exact.table("d.csv", detectors),
            UNIT,
            method,
            "--baseline none --size 31 --spacing 0.03 --center 0,0",
            more,
        )

    plain = image(a)
    assert error(image(2e9 * a - 3e9 * b), 2e9 * plain - 3e9 * image(b)) < rounding
    order = random.permutation(40)
    assert error(image(a[order], positions[order]), plain) < rounding
    assert error(image(a, positions + [700, -250], "--center 700,-250"), plain) < rounding
    assert error(image(a, positions @ [[0, 1], [-1, 0]]), np.rot90(plain, -1)) < 2e-5
    assert np.array_equal(image(a, more="--threads 1"), image(a, more="--threads 2"))
