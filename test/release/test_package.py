"""What only the first release's Python package has: its names, labelled arrays, `read`, `Operator` and own keywords.

The keywords that it shares with the command line are in test_flags.py and test_commands.py.
"""

import logging
import pickle
import re
from pathlib import Path

import itkpat as pat
import numpy as np
import pytest
import xarray as xr
from fronts import CLOCK, SCAN, SHARP_TRACES, TRACES, TRUTH
from make_stored import STORED
from scans import READINGS, SCANS, write_readings
from scipy.sparse.linalg import LinearOperator

import exact

pytestmark = pytest.mark.usefixtures("itkpat")
RECORDING = SCAN | {"detector_count": 64, "samples": 150}


def positions(traces, dimension):
    return np.stack([traces[f"detector_{axis}"] for axis in "xyz"[:dimension]], axis=-1)


def test_names_and_errors():
    assert set(pat.__all__) >= {
        "Operator",
        "PhotoacousticWarning",
        "compare",
        "focus",
        "info",
        "read",
        "reconstruct",
        "simulate",
    }
    assert re.match(r"\d+\.\d+", pat.__version__)
    assert issubclass(pat.PhotoacousticWarning, UserWarning)
    with pytest.warns(pat.PhotoacousticWarning):
        pat.reconstruct(np.zeros_like(TRACES), **SCAN)
    with pytest.raises(ValueError):
        pat.reconstruct(TRACES, ring=1)
    with pytest.raises(TypeError):
        pat.reconstruct(TRACES, absent=1, **SCAN)


def test_inputs_by_name_and_labelled_results():
    traces = pat.simulate(source=TRUTH, **RECORDING, output=Path("traces.nrrd"))
    assert (traces.name, traces.dims, traces.dtype) == ("pressure", ("detector", "time"), np.float32)
    assert (traces.time.units, traces.detector_x.units, traces.wave, traces.sound_speed) == ("us", "mm", "2d", 1500)
    assert traces.attrs.keys() >= {"detectors", "samples", "sampling_rate", "start_time", "geometry", "summary"}
    assert np.array_equal(pat.read(path="traces.nrrd"), traces)
    image = pat.reconstruct(data=traces, size=(32, 28), spacing=0.04, output=["a.npy", Path("b.npy")])
    assert (image.name, image.dims, image.dtype, image.x.units) == ("initial_pressure", ("y", "x"), np.float32, "mm")
    assert (image.x[0], image.y[0]) == pytest.approx((-0.62, -0.54))
    assert np.array_equal(np.load("a.npy"), image) and np.array_equal(np.load("b.npy"), image)
    assert image.attrs.keys() >= {
        *("format", "shape", "axes", "time_axis", "detectors", "samples", "frames", "wavelengths", "sampling_rate"),
        *("start_time", "sound_speed", "geometry", "wave", "dead_detectors", "saturated_detectors", "size"),
        *("spacing", "origin", "method", "basis", "stop_reason", "iterations", "outputs", "summary"),
    }
    assert pat.compare(image=image, reference=TRUTH)["relative_l2"] < 0.02
    assert exact.error(pat.simulate(image, ring=1, detector_count=64, samples=150, **CLOCK).values, TRACES) < 5e-4
    assert pat.info(data=traces)["still_needed"] == []
    speed = pat.focus(data=traces.copy(data=SHARP_TRACES), size=32, spacing=0.04)
    assert isinstance(speed, float) and abs(speed - 1500) < 4
    cut = traces.isel(detector=slice(0, None, 2), time=slice(5, None)).T
    assert exact.error(pat.reconstruct(cut, size=(32, 28), spacing=0.04).values, TRUTH) < 0.01


def test_values_that_only_python_can_give():
    def image(**keywords):
        return pat.reconstruct(TRACES, **SCAN | keywords).values

    assert exact.error(image(ring=None, detectors=exact.ring(64)), image()) < 1e-6
    tent = np.outer([0, 0.5, 1, 0.5, 0], [0, 0.5, 1, 0.5, 0])
    assert exact.error(image(basis=tent, basis_radius=1), image(basis="linear")) < 1e-6
    assert exact.error(2 * image(method="iterative", impulse_response=[0, 0, 2, 0, 0]), TRUTH) < 0.02
    assert np.array_equal(image(method="fbp", antialias=False), image(method="fbp", antialias="off"))
    assert np.array_equal(image(skip_detectors=[], invert=False, nonnegative=False, method=None), image())
    assert np.array_equal(image(skip_detectors=range(3, 6)), image(skip_detectors="3-5"))
    both = image(regularize=["tv", "tikhonov"], strength=[0.01, 0.1])
    assert np.array_equal(both, image(regularize="tv,tikhonov", strength="0.01,0.1"))


@pytest.mark.parametrize(
    "call",
    [
        lambda **own: pat.reconstruct(TRACES, **SCAN, **own),
        lambda **own: pat.simulate(TRUTH, **RECORDING, **own),
        lambda **own: pat.focus(TRACES, **SCAN, **own),
        lambda **own: pat.info(TRACES, **own),
        lambda **own: pat.read(STORED / "sheet.hdf5", **own),
        lambda **own: pat.compare(TRUTH, TRUTH, **own),
        lambda **own: pat.Operator(**RECORDING, **own).forward(TRUTH),
    ],
)
def test_progress_and_quiet(call, caplog, capsys):
    shares = []
    call(progress=shares.append)
    assert shares and shares == sorted(shares) and 0 <= shares[0] <= shares[-1] <= 1
    with caplog.at_level(logging.INFO, "itkpat"):
        call(quiet=True, progress=False)
    assert caplog.records == [] and capsys.readouterr().err == ""


def test_the_logger(caplog):
    with caplog.at_level(logging.INFO, "itkpat"):
        image = pat.reconstruct(TRACES, **SCAN, progress=True)
    assert [(record.name, record.getMessage()) for record in caplog.records] == [("itkpat", image.attrs["summary"])]


@pytest.mark.parametrize("name", SCANS)
def test_read_and_the_operator_place_detectors(name):
    scan = SCANS[name]
    np.save("scan.npy", scan.traces)
    model = pat.Operator(**scan.keywords, detector_count=len(scan.positions), samples=150)
    heard = model.forward(scan.truth)
    assert exact.error(heard.values, scan.traces) < scan.simulated
    for traces in (heard, pat.read("scan.npy", **scan.keywords)):
        assert positions(traces, scan.positions.shape[1]) == pytest.approx(scan.positions)
        assert traces.time.values == pytest.approx(0.08 + np.arange(150) / 75)
        assert (traces.wave, traces.sound_speed) == (scan.wave, 1500)


def test_read():
    write_readings()
    for file, keywords in READINGS.values():
        assert np.array_equal(pat.read(file, **keywords), TRACES.astype(np.float32))
    view = [-0.5, 0.5, -0.4, 0.4]
    assert pat.read("plain.npy", ring=1, field_of_view=view).attrs["field_of_view"] == view
    stack, lazy = pat.read("stack.npy"), pat.read("stack.npy", chunks=2)
    assert stack.dims == ("frame", "wavelength", "detector", "time")
    images = pat.reconstruct(lazy, **SCAN)
    assert images.dims == ("frame", "wavelength", "y", "x") and images.chunks[0] == (2, 1)
    assert np.array_equal(images, pat.reconstruct(stack, **SCAN))
    named = xr.DataArray(TRACES.T, dims=("sample", "channel"))
    assert np.array_equal(pat.reconstruct(named, **SCAN), images[2, 1])


@pytest.mark.parametrize("name", ["sheet.hdf5", "sheet.nrrd", "sheet.mha"])
def test_stored_scans_are_read_exactly(name):
    traces = pat.read(STORED / name)
    assert np.array_equal(traces, np.load(STORED / "sheet.npy")) and traces.wave == "sheet"
    assert traces.time.values == pytest.approx(0.1 + np.arange(96) / 60)


def test_the_operator():
    model = pat.Operator(**RECORDING | {"size": None, "field_of_view": (-0.62, 0.62, -0.54, 0.54)})
    assert isinstance(model, LinearOperator)
    assert (model.image_shape, model.data_shape, model.shape, model.dtype) == ((28, 32), (64, 150), (9600, 896), "f4")
    heard, back = model.forward(image=TRUTH), model.adjoint(traces=TRACES)
    assert (heard.dims, back.dims) == (("detector", "time"), ("y", "x"))
    assert np.vdot(heard, TRACES) == pytest.approx(np.vdot(TRUTH, back))
    assert np.array_equal(model @ TRUTH.ravel(), heard.values.ravel())
    assert np.array_equal(model.adjoint() @ TRACES.ravel(), back.values.ravel())
    assert np.array_equal(pickle.loads(pickle.dumps(model)).forward(TRUTH), heard)


@pytest.mark.parametrize(
    "keywords",
    [
        {"kb": (1, 4, 3), "shift": 1.5, "coefficients": True, "table_refinement": 2},
        {"basis": np.linspace(1, 0, 9), "basis_radius": 1.5, "coefficients": True},
        {"transducer": (3, 0.8), "impulse_response": [0, 0, 2, 0, 1], "detector_width": 0.3},
    ],
)
def test_the_operator_is_the_simulator(keywords):
    simulated = pat.simulate(TRUTH, **RECORDING, **keywords)
    assert np.array_equal(pat.Operator(**RECORDING, **keywords).forward(TRUTH), simulated)
