"""The Hessian penalty, and the automatic strengths on several kinds of image and noise."""

import numpy as np
import pytest
from scipy import sparse
from test_scanners import SETUP
from test_transducers import band, noisy

import exact
from exact import GAUSSIANS_3D, error


def differences(shape, scales):
    """The components of the gradient and of the Hessian, as matrices."""

    def along(orders):
        matrix = sparse.identity(1)
        for n, scale, order in zip(shape, scales, orders, strict=True):
            rows = np.zeros((n, n))
            rows[order // 2 :][: n - order] = scale**order * np.diff(np.eye(n), order, axis=0)
            matrix = sparse.kron(matrix, sparse.csr_matrix(rows))
        return matrix

    units = np.eye(len(shape), dtype=int)
    return [along(unit) for unit in units], [along(a + b) for a in units for b in units]


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("strengths", [{"hessian": 0.05}, {"hessian": 0.03, "tv": 0.02}])
def test_the_minimiser_is_that_of_a_plain_primal_dual_method(itkpat, dimension, strengths):
    place = "--ring 1 --size 13,9 --spacing 0.05,0.08" if dimension == 2 else "--sphere 1 --size 7,6,5 --spacing 0.05"
    flags = [place, "--sampling-rate 30 --sound-speed 1000 --method fbp"]
    data = 0.03 * np.random.default_rng(0).normal(size=(50, 64))
    plain = itkpat.reconstruct(data, *flags)
    gradient, hessian = differences(plain.shape, (0.05 / 0.08, 1) if dimension == 2 else (1, 1, 1))
    terms = [(sparse.vstack(gradient if name == "tv" else hessian).tocsr(), value) for name, value in strengths.items()]

    u = ahead = plain.ravel().astype(float)
    duals = [np.zeros(matrix.shape[0]) for matrix, _ in terms]
    for _ in range(3000):  # Chambolle and Pock (2011)
        pull = 0
        for dual, (matrix, bound) in zip(duals, terms, strict=True):
            dual += 0.3 * (matrix @ ahead)
            vectors = dual.reshape(-1, u.size)
            vectors /= np.maximum(np.linalg.norm(vectors, axis=0) / bound, 1)
            pull = pull + matrix.T @ dual
        last, u = u, np.maximum((u + 0.02 * (plain.ravel() - pull)) / 1.02, 0)
        ahead = 2 * u - last

    words = ["--regularize", ",".join(strengths), "--strength", ",".join(map(str, strengths.values()))]
    result = itkpat.reconstruct(data, *flags, *words, "--nonnegative --tolerance 1e-6")
    assert error(result.ravel(), u) < (1.5e-3 if dimension == 2 else 1e-5)
    assert error(np.maximum(plain, 0).ravel(), u) > 0.1
    assert np.ravel(itkpat.results["strength"]).tolist() == list(strengths.values())


def scan(itkpat, phantom, coloured):
    if phantom == "blobs":
        random = np.random.default_rng(5)
        blobs = np.c_[random.uniform(-0.6, 0.6, (25, 2)), random.uniform(0.03, 0.06, 25), random.uniform(0.3, 1, 25)]
        phantom = exact.table("blobs.csv", blobs, "x,y,sigma,amplitude")
    data = itkpat.simulate(phantom, SETUP, "--detector-count 160 --samples 320 --truth truth.npy")
    return noisy(data, 0.5, lambda white: band(white, 125, 7, 1) if coloured else white), np.load("truth.npy")


@pytest.mark.parametrize("penalty", ["tv", "hessian"])
@pytest.mark.parametrize(
    ("phantom", "coloured", "method"),
    [(phantom, coloured, "galerkin") for phantom in ("discs", "vessels", "blobs") for coloured in (False, True)]
    + [("blobs", True, "fbp"), ("blobs", True, "iterative"), ("vessels", False, "iterative")],
)
def test_the_automatic_strength_is_near_the_best(itkpat, phantom, coloured, method, penalty):
    data, truth = scan(itkpat, phantom, coloured)
    flags = [SETUP, "--nonnegative --method", method, "--regularize", penalty]
    automatic = error(itkpat.reconstruct(data, *flags), truth)
    chosen = itkpat.results["strength"]
    others = [error(itkpat.reconstruct(data, *flags, f"--strength {chosen * factor}"), truth) for factor in (0.5, 2)]
    assert automatic < 1.15 * min(others)


def test_the_hessian_keeps_blobs_round_in_a_volume(itkpat):
    data = noisy(exact.waves(GAUSSIANS_3D, exact.sphere(500), np.arange(100) / 40, "3d"), 1)
    flags = "--sphere 1 --sampling-rate 40 --sound-speed 1000 --size 28 --spacing 0.045 --nonnegative --regularize"
    tv, hessian, every = (
        error(itkpat.reconstruct(data, flags, penalties), exact.image(GAUSSIANS_3D, (28,) * 3, 0.045))
        for penalties in ("tv", "hessian", "tikhonov,hessian,tv")
    )
    assert hessian < 0.8 * tv
    assert every < 0.25
    assert len(itkpat.results["strength"]) == 3
    for penalties in "tv,tv", "hessian,none", "laplace":
        itkpat.refuses("reconstruct input.npy -o x.npy", flags, penalties, saying="--regularize")
