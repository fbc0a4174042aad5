import pickle
from concurrent.futures import ThreadPoolExecutor

import itkpat as pat
import numpy as np
import pytest
from scipy.sparse import linalg

import exact
import scanfiles
from scan import KEYWORDS, TRACES, close, same

SETUP = KEYWORDS | {"detector_count": 128, "samples": 300, "size": (90, 86)}
TRUTH = exact.image(exact.GAUSSIANS, (90, 86), 0.02)
FINE = {"size": 101, "spacing": 0.1}
OPERATOR = pat.Operator(**SETUP)


def test_forward_matches_the_closed_form():
    assert (OPERATOR.image_shape, OPERATOR.data_shape) == ((86, 90), (128, 300))
    assert exact.error(OPERATOR.forward(TRUTH).values, TRACES) < 1e-4
    assert same(OPERATOR @ TRUTH.ravel(), OPERATOR.forward(TRUTH).values.ravel())
    assert same(pickle.loads(pickle.dumps(OPERATOR)).forward(TRUTH), OPERATOR.forward(TRUTH))


@pytest.mark.parametrize(
    "more", [{}, {"wave": "sheet", "transducer": (10, 0.8)}, {"basis": "kb", "coefficients": True}]
)
def test_adjoint_is_the_transpose(more):
    operator = pat.Operator(**SETUP, **more)
    random = np.random.default_rng(1)
    image, traces = (random.normal(size=n) for n in operator.shape[::-1])
    waves = operator @ image
    for back in (operator.T @ traces, operator.adjoint() @ traces, operator.adjoint(traces).values.ravel()):
        assert abs(waves @ traces - image @ back) < 2e-8 * np.linalg.norm(waves) * np.linalg.norm(traces)


def test_scipys_solver_finds_the_sources():
    assert isinstance(OPERATOR, linalg.LinearOperator)
    solution = linalg.lsqr(OPERATOR, TRACES.ravel(), iter_lim=15)[0]
    assert exact.error(solution.reshape(OPERATOR.image_shape), TRUTH) < 2e-4


def test_threads_may_share_it():
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda n: OPERATOR.forward(n * TRUTH) / n, range(1, 9)))
    assert all(close(result, results[0]) for result in results)


def test_arrays_that_do_not_fit():
    image = OPERATOR.adjoint(TRACES)
    assert same(OPERATOR.forward(image.T), OPERATOR.forward(image))
    for wrong, saying in [
        (TRUTH.T, "shape"),
        (TRUTH * 1j, "real"),
        (TRUTH * np.nan, "NaN"),
        (image[::-1], "coordinate y"),
    ]:
        with pytest.raises(ValueError, match=saying):
            OPERATOR.forward(wrong)


@pytest.fixture
def scanner(tmp_path):
    """A PATATO file: counts with an offset, behind an inverting response, under unequal pulses."""
    return scanfiles.patato(tmp_path / "scan.hdf5", scanfiles.counts(np.array([[5.0, 2.5], [4.0, 6.0]])), [700, 850])


@pytest.mark.parametrize("form", ["file", "read", "lazy", "prepared"])
def test_an_operator_fits_the_prepared_traces_of_its_scan(scanner, form):
    keywords = {**FINE, "skip_detectors": [3, 70]}
    source = {"read": pat.read(scanner), "lazy": pat.read(scanner, chunks=1)}.get(form, scanner)
    traces = pat.prepare(source, **keywords).compute()
    operator = pat.Operator(traces, **FINE) if form == "prepared" else pat.Operator(source, **keywords)
    assert traces.dims == ("frame", "wavelength", "detector", "time")
    assert operator.data_shape == traces.shape[-2:] == (158, 400) and 70 not in traces.detector

    truth = 2e4 * 6.0 / 13 * exact.image(scanfiles.SOURCES, (101, 101), 0.1)  # the last pulse had 13 mJ
    assert exact.error(operator.forward(truth).values, traces[1, 1].values) < 2e-3
    assert (operator.forward(truth) - traces[1, 1]).shape == (158, 400)  # xarray drops labels that do not match
    assert exact.error(pickle.loads(pickle.dumps(operator)).forward(truth).values, operator.forward(truth).values) == 0

    # Prepared traces are not divided again, and still know their response.
    again = pat.reconstruct(traces, **FINE, baseline="none")
    assert exact.error(again.values, pat.reconstruct(scanner, **keywords).values) < exact.ROUNDING


def test_a_selection_keeps_its_labels(scanner):
    raw = pat.read(scanner, frame=0, wavelength=0)[::2]
    keywords = {"skip_detectors": [1], "phase": 10, "size": 16, "spacing": 0.5, "impulse_response": "none"}
    traces, operator = pat.prepare(raw, **keywords), pickle.loads(pickle.dumps(pat.Operator(raw, **keywords)))
    assert traces.detector.values[:3].tolist() == [0, 4, 6]
    assert (operator.forward(np.zeros((16, 16))) - traces - raw).shape == (79, 400)


def test_an_operator_has_the_grid_of_a_reconstruction(scanner):
    assert pat.Operator(scanner).image_shape == pat.reconstruct(scanner, frame=0, wavelength=0).shape
    with pytest.raises(ValueError, match="have 400"):
        pat.Operator(scanner, samples=300)
    bare = pat.Operator(TRACES, **SETUP)
    assert same(bare.forward(TRUTH), OPERATOR.forward(TRUTH))
