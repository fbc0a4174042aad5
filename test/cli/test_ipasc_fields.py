"""IPASC's poses, gains and energies are applied, or named as not applied."""

import numpy as np
import pytest

import exact
from scanfiles import GRID, RING, SOURCES, STEP, TRUTH, ipasc, sheet

SHEET = "--wave sheet " + GRID
ARC = exact.ring(40, 15, step=360 / 160)


def turned(points, angle):
    return points @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]


def posed(array, angles, shifts=None, scale=1.0):
    """The data of an array in each pose, and the poses."""
    shifts = np.zeros((len(angles), 2)) if shifts is None else np.array(shifts)
    data = np.stack([sheet(turned(array, a) + s, 500) for a, s in zip(angles, shifts, strict=True)], -1)[:, :, None]
    poses = np.zeros((len(angles), 6))
    poses[:, :2], poses[:, 5] = shifts / 1000, angles
    return scale * data, poses


QUARTERS = np.radians([0, 90, 180, 270])


@pytest.mark.parametrize("stated", [{}, {"scanning_method": "composite_scan"}, {"measurements_per_image": 4}])
def test_an_arc_in_four_poses_is_a_ring(itkpat, stated):
    data, poses = posed(ARC, QUARTERS)
    image = itkpat.reconstruct(ipasc("s.hdf5", data, ARC, measurement_spatial_poses=poses, **stated), SHEET)
    assert exact.error(image, TRUTH) < 0.003
    assert "applied from the file: poses (4 joined" in itkpat.stderr


@pytest.mark.parametrize("form", ["columns", "degrees", "three axes"])
def test_poses_as_other_writers_store_them(itkpat, form):
    data, poses = posed(ARC, QUARTERS)
    right = itkpat.reconstruct(ipasc("s.hdf5", data, ARC, measurement_spatial_poses=poses), SHEET)
    data = {"columns": data.T, "three axes": data[:, :, 0]}.get(form, data)
    poses = {"columns": poses.T, "degrees": np.degrees(poses)}.get(form, poses)
    image = itkpat.reconstruct(ipasc("s.hdf5", data, ARC, measurement_spatial_poses=poses), SHEET)
    assert exact.error(image, right) < exact.ROUNDING


def test_a_pose_turns_and_then_moves(itkpat):
    home = ARC - [15, 0]
    data, poses = posed(home, QUARTERS, [turned(np.array([15, 0]), angle) for angle in QUARTERS])
    image = itkpat.reconstruct(
        ipasc("s.hdf5", data, home, (-21, -9, -6, 6, 0, 0), measurement_spatial_poses=poses), SHEET
    )
    assert exact.error(image, TRUTH) < 0.003


def test_a_line_in_overlapping_poses(itkpat):
    line = np.c_[0.3 * (np.arange(96) - 47.5), np.full(96, -15)]
    data, poses = posed(line, np.radians(np.arange(0, 360, 30)))
    image = itkpat.reconstruct(ipasc("s.hdf5", data, line, measurement_spatial_poses=poses), SHEET)
    assert exact.error(image, TRUTH) < 0.05


def test_one_detector_in_a_raster_of_poses(itkpat):
    x, y = exact.coordinates((24, 20), 0.25)
    places = np.c_[x.ravel(), y.ravel(), np.zeros(x.size)]
    data = exact.waves([(0.5, -0.5, 2, 0.3, 1)], places, STEP * np.arange(120), "3d")
    grid = "--size 21,21,21 --spacing 0.15 --center 0,0,2"
    right = itkpat.reconstruct(data, "--sampling-rate 20 --sound-speed 1500 --plane 0.25 --detector-count 24,20", grid)
    poses = np.c_[places, np.zeros_like(places)] / 1000
    scan = ipasc("s.hdf5", data.T[None, :, None], [(0, 0, 0)], (0, 0, 0, 0, 0, 4), measurement_spatial_poses=poses)
    assert exact.error(itkpat.reconstruct(scan, grid), right) < 1e-4


def test_measurements_make_several_images(itkpat):
    data, poses = posed(ARC, QUARTERS)
    data, poses = np.concatenate([data, 2 * data, data[..., :1]], -1), np.r_[poses, poses, poses[:1]]
    scan = ipasc("s.hdf5", data, ARC, measurement_spatial_poses=poses, measurements_per_image=4)
    assert exact.error(itkpat.reconstruct(scan, SHEET), np.stack([TRUTH, 2 * TRUTH])) < 0.003
    assert "only 1 of its 4 measurements" in itkpat.stderr


@pytest.mark.parametrize(
    ("stated", "flags", "frames"),
    [
        ({"scanning_method": "full_scan"}, "", 4),
        ({}, "--poses none", 4),
        ({}, "--frame 1,2", 2),
        ({}, "--ring 15 --angle-step 2.25", 4),
    ],
)
def test_poses_that_are_not_joined_are_named(itkpat, stated, flags, frames):
    data, poses = posed(ARC, QUARTERS)
    scan = ipasc("s.hdf5", data, ARC, measurement_spatial_poses=poses, **stated)
    assert itkpat.reconstruct(scan, SHEET, flags).shape == (frames, 61, 61)
    assert "not applied: poses" in itkpat.stderr
    assert exact.error(itkpat.reconstruct(scan, SHEET, "--poses join"), TRUTH) < 0.003


def test_a_ring_that_is_moved_along_its_axis_sees_slices(itkpat):
    poses = np.outer([0, 1e-3, 2e-3], [0, 0, 1, 0, 0, 0])
    scan = ipasc("s.hdf5", sheet()[:, :, None, None] * [1, 2, 3], measurement_spatial_poses=poses)
    assert exact.error(itkpat.reconstruct(scan, SHEET), np.multiply.outer([1, 2, 3], TRUTH)) < 0.003
    assert itkpat.results["slice_positions"] == [0, 1, 2]


@pytest.mark.parametrize("poses", [np.ones((7, 2)), np.outer([0, 1, 2], [1e-3, 0, 0, 0, 0, 0]), [[0] * 6, [50] * 6]])
def test_poses_that_do_not_fit_are_named(itkpat, poses):
    scan = ipasc("s.hdf5", sheet()[:, :, None, None] * [1, 1], measurement_spatial_poses=poses)
    assert itkpat.reconstruct(scan, SHEET).shape == (2, 61, 61)
    assert "poses" in itkpat.stderr and "not applied" in itkpat.stderr


GAINS = {
    "overall_gain": (2.5, "overall gain"),
    "element_dependent_gain": (np.linspace(0.5, 2, len(RING))[:, None], "element-dependent gain"),
    "time_gain_compensation": (np.exp(np.arange(400) / 200), "time gain"),
}


@pytest.mark.parametrize("field", GAINS)
def test_gains(itkpat, field):
    gain, name = GAINS[field]
    scan = ipasc("s.hdf5", sheet() * gain, **{field: np.squeeze(gain)})
    kept = itkpat.reconstruct(ipasc("bare.hdf5", sheet() * gain), SHEET)
    assert "applied" not in itkpat.stderr
    assert np.array_equal(itkpat.reconstruct(scan, SHEET), kept)
    assert f"not applied: {name}" in itkpat.stderr
    assert exact.error(itkpat.reconstruct(scan, SHEET, "--gains undo"), TRUTH) < 0.003
    assert f"applied from the file: {name}" in itkpat.stderr


def test_a_gain_that_does_not_fit_cannot_be_undone(itkpat):
    scan = ipasc("s.hdf5", sheet(), time_gain_compensation=np.arange(1.0, 8))
    itkpat.refuses("reconstruct -o x.npy --gains undo", scan, saying=["time gain", "7 values"])


@pytest.mark.parametrize(
    ("joules", "each"),
    [
        ([0.01, 0.02, 0.03], [10, 10, 20, 20, 30, 30]),
        ([0.01, 0.02], [10, 20] * 3),
        ([[0.01, 0.02, 0.03], [0.04, 0.05, 0.06]], [10, 40, 20, 50, 30, 60]),
        ([[0.01, 0.04], [0.02, 0.05], [0.03, 0.06]], [10, 40, 20, 50, 30, 60]),
        ([0], None),
    ],
)
def test_pulse_energies(itkpat, joules, each):
    data = sheet(sources=SOURCES[:1])[:, :, None, None] * np.ones((2, 3))
    found = itkpat.run("info", ipasc("s.hdf5", data, pulse_energy=joules))
    assert found.get("pulse_energies") == (each and pytest.approx(each))
    assert found.get("not_applied") == (each and ["pulse energies"])


@pytest.mark.parametrize(("joules", "said"), [([[1, 2], [3, 4]], True), ([1, 2], True), ([[1, 2], [2, 4]], False)])
def test_energies_that_can_be_read_in_two_ways(itkpat, joules, said):
    itkpat.run("info", ipasc("s.hdf5", sheet()[:, :, None, None] * np.ones((2, 2)), pulse_energy=joules))
    assert ("two ways" in itkpat.stderr) == said


def test_images_are_not_taken_for_wave_data(itkpat):
    itkpat.refuses("info", ipasc("s.hdf5", sheet(), dimensionality="space"), saying=["dimensionality", "images"])
    assert exact.error(itkpat.reconstruct("s.hdf5 --time-axis last", SHEET), TRUTH) < 0.003
    itkpat.reconstruct(ipasc("s.hdf5", sheet(), dimensionality="time and space"), SHEET)
    assert "dimensionality" in itkpat.stderr
