import os
import pickle
import typing
from pathlib import Path

import itkpat as pat
import matplotlib.figure
import numpy as np
import pytest
import xarray as xr
from itkpat import _command, _keywords

import exact
from scan import FLAGS, GRID, KEYWORDS, STACK, TRACES, TRUTH, close, same

ACQUISITION = {"ring": 1, "detector_count": 128, "sampling_rate": 150, "sound_speed": 1500, "samples": 300}
IMAGE = pat.reconstruct(TRACES, **KEYWORDS)


def test_an_image_matches_the_closed_form_and_has_its_coordinates():
    x, y = exact.coordinates((80, 64), 0.02)
    assert IMAGE.dims == ("y", "x")
    assert IMAGE.x.attrs["units"] == IMAGE.y.attrs["units"] == "mm"
    assert np.allclose(IMAGE.x, x[0], rtol=0, atol=1e-15) and np.allclose(IMAGE.y, y[:, 0], rtol=0, atol=1e-15)
    assert exact.error(IMAGE.values, TRUTH, np.hypot(x, y) < 0.95) < 1e-3
    assert "128 detectors on a ring" in IMAGE.attrs["summary"]


def test_a_volume():
    traces = exact.waves(exact.GAUSSIANS_3D, exact.sphere(1500), 0.01 * np.arange(220), "3d")
    volume = pat.reconstruct(
        traces, detectors=exact.sphere(1500), sampling_rate=150, sound_speed=1500, size=(33, 31, 29), spacing=0.03
    )
    assert volume.dims == ("z", "y", "x")
    assert exact.error(volume.values, exact.image(exact.GAUSSIANS_3D, (33, 31, 29), 0.03)) < 3e-3


def test_the_plot_shows_the_source_where_it_is():
    axes = matplotlib.figure.Figure().subplots()
    mesh = IMAGE.plot(ax=axes, add_colorbar=False)
    row, column = np.unravel_index(mesh.get_array().argmax(), IMAGE.shape)
    assert np.allclose(mesh.get_coordinates()[row, column] + 0.01, exact.GAUSSIANS[0][:2], atol=0.011)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("x [mm]", "y [mm]")
    assert not axes.yaxis_inverted()


@pytest.mark.parametrize(
    "arrange",
    [
        np.asfortranarray,
        lambda a: a.astype(">f8"),
        lambda a: a.astype(np.longdouble),
        lambda a: a.T,
        lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        lambda a: np.frombuffer(b"x" + a.tobytes(), a.dtype, offset=1).reshape(a.shape),
        lambda a: a.tolist(),
        np.ma.masked_invalid,
        xr.DataArray,
        lambda a: xr.DataArray(a.T),
        lambda a: xr.DataArray(a.T, dims=("time", "detector")),
    ],
)
def test_any_layout(arrange):
    assert same(pat.reconstruct(arrange(TRACES), detector_count=128, **KEYWORDS), IMAGE)


@pytest.mark.parametrize("dtype", ["int8", "int16", ">i4", "int64", "uint16", "float16"])
def test_any_real_type(dtype):
    counts = np.round(TRACES * 400) + (1000 if dtype == "uint16" else 0)
    assert same(pat.reconstruct(counts.astype(dtype), **KEYWORDS), pat.reconstruct(counts, **KEYWORDS))


@pytest.mark.parametrize(
    "keywords, flags",
    [
        ({"method": "fbp", "antialias": False}, "--method fbp --antialias off"),
        (
            {"kb": (1, 2, 2), "shift": np.float32(1.25), "center": np.array([0.1, -0.05])},
            "--kb 1,2,2 --shift 1.25 --center 0.1,-0.05",
        ),
        (
            {"regularize": ["tv"], "nonnegative": True, "invert": False, "strength": None},
            "--regularize tv --nonnegative",
        ),
        ({"skip_detectors": range(3, 6), "band_pass": (0, "30000kHz")}, "--skip-detectors 3-5 --band-pass 0,30"),
        ({"skip_detectors": [], "threads": np.int64(1), "quiet": True}, ""),
        (
            {"method": "iterative", "iterations": 3, "impulse_response": [0.2, 1, 0.3]},
            "--method iterative --iterations 3 --impulse-response response.txt",
        ),
    ],
)
def test_keywords_are_the_flags(itkpat, keywords, flags):
    np.savetxt("response.txt", [0.2, 1, 0.3])
    assert same(pat.reconstruct(TRACES, **KEYWORDS, **keywords), itkpat.reconstruct(TRACES, FLAGS, flags))


@pytest.mark.parametrize("command", ["reconstruct", "simulate", "read", "focus", "info", "compare", "operator"])
def test_every_option_has_a_type_and_a_description(command):
    assert set(typing.get_type_hints(getattr(_keywords, command.title()))) == {
        *_command.table(command),
        *_command.own_keywords(command),
    }
    assert "\nthreads : N\n" in getattr(pat, "Operator" if command == "operator" else command).__doc__


def test_mistakes_that_only_python_allows():
    with pytest.raises(TypeError, match="Did you mean 'sound_speed'"):
        pat.reconstruct(TRACES, soundspeed=1500)
    with pytest.raises(ValueError, match="real numbers"):
        pat.reconstruct(TRACES.astype(complex), **KEYWORDS)
    with pytest.raises(ValueError, match="real numbers"):
        pat.reconstruct(None, **KEYWORDS)
    with pytest.raises(ValueError, match="NaN"):
        pat.reconstruct(np.ma.masked_greater(TRACES, 0.1), **KEYWORDS)
    with pytest.raises(ValueError, match="--frame"):
        pat.reconstruct(STACK, frame=[], **KEYWORDS)
    with pytest.raises(ValueError, match="missing"):
        pat.reconstruct(os.fsdecode(b"missing\xff.npy"), **KEYWORDS)


def test_warnings_point_at_the_caller():
    with pytest.warns(pat.PhotoacousticWarning, match="--skip-detectors 5") as caught:
        pat.reconstruct(TRACES * (np.arange(128) != 5)[:, None], **KEYWORDS)
    assert caught[0].filename == __file__


def test_simulate_follows_an_images_names_order_and_units():
    x, y = exact.coordinates((120, 110), 0.015, (0.05, -0.05))
    source = xr.DataArray(exact.image(exact.GAUSSIANS, (120, 110), 0.015, (0.05, -0.05)), {"y": y[:, 0], "x": x[0]})
    in_metres = source.assign_coords({dim: (dim, source[dim].values / 1000, {"units": "m"}) for dim in "xy"})
    for image in (source, source.T, source[::-1], in_metres, source.expand_dims("frame")):
        traces = pat.simulate(image, **ACQUISITION)
        assert exact.error(traces.values, TRACES) < 1e-4
    assert traces.dims == ("detector", "time")
    assert np.allclose(traces.time, np.arange(300) / 150, rtol=0, atol=1e-15)
    with pytest.raises(ValueError, match="even steps"):
        pat.simulate(source.drop_isel(x=5), **ACQUISITION)
    with pytest.raises(ValueError, match="direction"):
        pat.simulate(source.assign_attrs(direction=[[0, 1], [1, 0]]), **ACQUISITION)
    with pytest.raises(ValueError, match="--spacing"):
        pat.simulate(source.values, **ACQUISITION)


@pytest.mark.parametrize("wave", ["2d", "sheet"])
def test_wave_data_carry_their_setup_through_slicing_and_arithmetic(itkpat, wave):
    exact.table("sources.csv", exact.GAUSSIANS, "x,y,sigma,amplitude")
    simulated = pat.simulate("sources.csv", wave=wave, output=Path("scan.hdf5"), **ACQUISITION, **GRID)
    whole = itkpat.reconstruct("scan.hdf5", "--size 80,64 --spacing 0.02")
    assert same(pat.reconstruct(pat.read("scan.hdf5")), itkpat.reconstruct("scan.hdf5"))
    for traces in (simulated, pat.read("scan.hdf5")):
        assert close(pat.reconstruct(traces, **GRID), whole)
        assert close(pat.reconstruct((2 * traces).drop_attrs(), sound_speed=1500, **GRID), 2 * whole)
        cut = traces.isel(detector=slice(None, None, -1), time=slice(5, None))
        assert close(pat.reconstruct(cut, **GRID), whole)
    assert exact.error(pat.reconstruct(simulated, sound_speed=1400, **GRID).values, whole) > 0.1


def test_a_geometry_files_own_weights_are_not_lost(itkpat):
    np.save("traces.npy", TRACES)
    itkpat.run("info traces.npy", FLAGS, "-o ring.geom")
    lines = [line.split("#")[0].split() for line in Path("ring.geom").read_text().splitlines()]
    for words in [words for words in lines if len(words) == 7][::2]:
        words[6] = "0.01"
    Path("ring.geom").write_text("\n".join(map(" ".join, lines)))
    weighted = itkpat.reconstruct(TRACES, "--detectors ring.geom --sampling-rate 150 --size 80,64 --spacing 0.02")
    traces = pat.read("traces.npy", detectors="ring.geom", sampling_rate=150)
    os.mkdir("elsewhere")
    os.chdir("elsewhere")
    assert same(pat.reconstruct(traces, **GRID), weighted) and exact.error(weighted, IMAGE.values) > 1e-5
    # Other detectors than the file's have their weights derived.
    assert close(pat.reconstruct(traces.isel(detector=slice(None, None, -1)), **GRID), IMAGE)
    assert close(pat.reconstruct(traces[::2], **GRID), pat.reconstruct(TRACES[::2], **KEYWORDS))


def test_reading_keeps_the_scanners_coordinates_and_assumes_no_wave(itkpat):
    np.save("traces.npy", TRACES)
    upright = np.insert(exact.ring(128), 1, 0.3, axis=1)
    scanner = {"detectors": upright, "sampling_rate": 150, "sound_speed": 1500}
    traces = pat.read("traces.npy", **scanner)
    assert np.array_equal(traces.detector_z, upright[:, 2]) and "wave" not in traces.coords
    assert close(pat.reconstruct(traces, **GRID), IMAGE)
    volume = {"size": (9, 7, 5), "spacing": 0.1, "center": (0, 0, 0)}
    assert same(pat.reconstruct(traces, **volume), pat.reconstruct(TRACES, **scanner, **volume))
    viewed = pat.read("traces.npy", field_of_view=(-0.79, 0.79, -0.63, 0.63), **scanner)
    assert close(pat.reconstruct(viewed, spacing=0.02), IMAGE)


def test_labels_that_disagree_are_not_passed_over():
    traces = pat.simulate(IMAGE, **ACQUISITION)
    for other in [{"sound_speed": 1600.0}, {"wave": "sheet"}, {"detector_x": traces.detector_x + 1}]:
        stack = xr.concat([traces, traces.assign_coords(other)], "frame", coords="different", compat="equals")
        with pytest.raises(ValueError, match=f"differ in their {next(iter(other))}"):
            pat.reconstruct(stack, **GRID)
    with pytest.warns(pat.PhotoacousticWarning, match="ring= places"):
        pat.reconstruct(traces[:64], ring=1, **GRID)
    model = pat.Operator(wave="sheet", **ACQUISITION, **GRID)
    assert exact.error(pat.reconstruct(model.forward(TRUTH), **GRID).values, TRUTH) < 2e-3
    with pytest.raises(ValueError, match="not in its order"):
        model.adjoint(traces[::-1])


def test_later_changes_to_a_keyword_change_nothing():
    positions = exact.ring(128)
    named = xr.DataArray(TRACES.T, dims=("time", "channel")).chunk()
    keywords = KEYWORDS | {"ring": None, "detectors": positions, "invert": 1}
    lazy = pat.reconstruct(named, skip_detectors=iter(range(9)), **keywords)
    expected = pat.reconstruct(TRACES, skip_detectors=range(9), **keywords)
    model = pat.Operator(**ACQUISITION | {"ring": None, "detectors": positions}, **GRID)
    positions *= 1.2
    assert same(lazy.compute(), expected)
    assert same(pickle.loads(pickle.dumps(model)).forward(TRUTH), model.forward(TRUTH))


def test_reading_guesses_nothing(itkpat):
    np.save("traces.npy", STACK)
    traces = pat.read("traces.npy", frame=[1, 3])
    assert np.array_equal(traces, STACK[[1, 3]]) and list(traces.frame) == [1, 3]
    with pytest.raises(ValueError, match="--ring.*--sampling-rate.*--sound-speed"):
        pat.reconstruct(traces)


def test_a_stack_keeps_its_dimensions():
    scale = xr.DataArray([[1.0, 2.0, 3.0]], {"mouse": ["a"], "wavelength": [700, 750, 800]})
    stack = xr.DataArray(TRACES, dims=("detector", "time")) * scale
    images = pat.reconstruct(stack, **KEYWORDS)
    assert images.dims == ("mouse", "wavelength", "y", "x")
    assert same(images.sel(mouse="a", wavelength=750), 2 * IMAGE)
    assert close(pat.reconstruct(stack, wavelength=2, **KEYWORDS)[0], 3 * IMAGE)
    assert pat.reconstruct(STACK[:1], **KEYWORDS).dims == ("frame", "y", "x")


def test_focus_info_compare_and_outputs(itkpat):
    traces = pat.simulate("discs", ring=20, detector_count=128, sampling_rate=20, sound_speed=1540)
    assert abs(pat.focus(traces) - 1540) < 0.8
    assert "--sound-speed" in pat.info(TRACES, ring=1, sampling_rate=150)["still_needed"][0]
    pat.reconstruct(TRACES, output=["image.nrrd", "image.npy"], **KEYWORDS)
    assert np.array_equal(np.load("image.npy"), IMAGE)
    assert pat.compare(1.5 * IMAGE, "image.nrrd")["relative_l2"] == pytest.approx(0.5, rel=3e-8)
    IMAGE.to_netcdf("image.nc", engine="scipy")
    assert same(xr.load_dataarray("image.nc", engine="scipy"), IMAGE)
