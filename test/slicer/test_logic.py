"""The module under Slicer's own logic, against the command line on the files that Slicer loaded. See scripts/slicer."""

from pathlib import Path

import nrrd
import numpy as np
import pytest
import vtk

import exact
import fullwave
from conftest import Program
from host import Host, pixels, placement, slicer

MODULE = Path(Program.path).resolve().with_name("PhotoacousticReconstruction")
RING = {"ring": 10, "sound_speed": 1500, "size": "72,60", "spacing": 0.2, "center": "-0.4,0.6"}
LABEL_MAP, CENTRED = slicer.vtkSlicerVolumesLogic.LabelMap, slicer.vtkSlicerVolumesLogic.CenterImage


@pytest.fixture
def host(itkpat, tmp_path):
    host = Host(MODULE, tmp_path)
    yield host
    host.close()


def flags(fields):
    return " ".join(f"--{name.replace('_', '-')}={value}" for name, value in fields.items())


def sheet_scan(itkpat, start=0, name="scan.nrrd"):
    """Writes a scan whose header says that it is of a sheet, and gives the command line's image."""
    exact.table("sources.csv", [(2, 1, 0.5, 1), (-3, -2, 0.4, 0.7)], "x,y,sigma,amplitude")
    recording = f"--detector-count 128 --sampling-rate 20 --wave sheet --start-time {start}"
    itkpat.run("simulate sources.csv", flags(RING), recording, "-o", name)
    return itkpat.reconstruct(name, flags(RING))


def image_of(outcome):
    assert outcome.completed, outcome.errors
    return pixels(outcome.image).squeeze()


def centre(host, name, how):
    """Loads a volume, and centres it in one of Slicer's ways."""
    volume = host.load(name, CENTRED if how == "on loading" else 0)
    if how == "by the logic":
        host.volumes.CenterVolume(volume)
    if how in ("by the button", "hardened"):
        assert volume.AddCenteringTransform()
    if how == "hardened":
        assert volume.HardenTransform()
    return volume


KEEP_THE_ORIGIN = ["not", "by the button"]
ERASE_THE_ORIGIN = ["on loading", "by the logic", "hardened"]


@pytest.mark.parametrize("how", KEEP_THE_ORIGIN + ERASE_THE_ORIGIN)
def test_a_sheet_scan_asks_for_its_wave_and_then_gives_the_image(itkpat, host, how):
    expected = sheet_scan(itkpat)
    volume = centre(host, "scan.nrrd", how)
    untold = host.apply(volume, **RING)
    assert exact.error(image_of(untold), expected) > 0.5  # it is that of 2D waves
    assert untold.warnings.startswith("Set 'Wave'") and "Set 'Wave'" in untold.errors
    assert np.array_equal(image_of(host.apply(volume, **RING, wave="sheet")), expected)
    told = host.apply(volume, **RING, wave="sheet", starts_at_pulse=True)
    assert np.array_equal(image_of(told), expected)
    assert (told.warnings, told.errors) == ("none", "") and "wave sheet" in told.summary


@pytest.mark.parametrize("how", KEEP_THE_ORIGIN)
@pytest.mark.parametrize("name", ["scan.nrrd", "scan.mha"])
def test_a_late_start_is_kept(itkpat, host, how, name):
    expected = sheet_scan(itkpat, 1.5, name)
    outcome = host.apply(centre(host, name, how), **RING, wave="sheet")
    assert np.array_equal(image_of(outcome), expected) and outcome.warnings == "none"


@pytest.mark.parametrize("how", ERASE_THE_ORIGIN)
def test_a_late_start_that_was_centred_away_is_asked_for(itkpat, host, how):
    expected = sheet_scan(itkpat, 1.5)
    volume = centre(host, "scan.nrrd", how)
    assert host.apply(volume, **RING, wave="sheet").warnings.startswith("Set 'Start time'")
    told = host.apply(volume, **RING, wave="sheet", start_time=1.5)
    assert np.array_equal(image_of(told), expected) and told.warnings == "none"


def test_the_scanners_file_keeps_its_whole_header(itkpat, host):
    expected = sheet_scan(itkpat, 1.5)
    outcome = host.apply(host.load("scan.nrrd", CENTRED), **RING, scan_file=Path("scan.nrrd").resolve())
    assert np.array_equal(image_of(outcome), expected) and outcome.warnings == "none"


@pytest.mark.parametrize("start", [0, 1.5])
@pytest.mark.parametrize(("unit", "per_microsecond"), [("ns", 1e3), ("ms", 1e-3), ("s", 1e-6)])
def test_a_dropped_unit_is_asked_for_as_the_sampling_rate(itkpat, host, unit, per_microsecond, start):
    expected = sheet_scan(itkpat, start)
    header = {
        "space dimension": 2,
        "space directions": np.diag([0.05 * per_microsecond, 1]),
        "space origin": [start * per_microsecond, 0],
        "space units": [unit, ""],
    }
    nrrd.write("timed.nrrd", nrrd.read("scan.nrrd")[0], header)
    volume = host.load("timed.nrrd")
    untold = host.apply(volume, **RING, wave="sheet")
    said = untold.warnings if untold.completed else untold.errors
    assert "sampling rate" in said.lower()
    told = host.apply(volume, **RING, wave="sheet", sampling_rate=20)
    assert exact.error(image_of(told), expected) < 1e-5 and told.warnings == "none"


def test_bounds_in_place_of_an_origin(itkpat, host):
    expected = sheet_scan(itkpat, 1.5)
    nrrd.write("cells.nrrd", nrrd.read("scan.nrrd")[0], {"spacings": [0.05, 1], "axis mins": [1.475, 0]})
    outcome = host.apply(host.load("cells.nrrd"), **RING, wave="sheet")
    assert np.array_equal(image_of(outcome), expected) and outcome.warnings == "none"


def test_the_image_lies_where_slicer_loads_the_command_lines(itkpat, host):
    sheet_scan(itkpat)
    itkpat.run("reconstruct scan.nrrd -o image.nrrd", flags(RING))
    outcome = host.apply(host.load("scan.nrrd"), **RING, wave="sheet")
    assert np.array_equal(placement(outcome.image), placement(host.load("image.nrrd")))
    _, row, column = np.unravel_index(pixels(outcome.image).argmax(), (1, 60, 72))
    assert np.allclose(placement(outcome.image) @ (column, row, 0, 1), (2, 1, 0, 1), atol=0.11)  # half a pixel


def test_frames_are_slices(itkpat, host):
    sheet_scan(itkpat)
    traces = nrrd.read("scan.nrrd", index_order="C")[0]
    stack = np.array([traces, 2 * traces, np.roll(traces, 9, axis=0)])
    nrrd.write("stack.nrrd", stack, index_order="C")
    fields = RING | {"wave": "sheet", "sampling_rate": 20}
    outcome = host.apply(host.load("stack.nrrd", CENTRED), **fields)
    assert np.array_equal(image_of(outcome), itkpat.reconstruct(stack, flags(fields)))


def test_a_3d_scan_needs_no_wave(itkpat, host):
    fields = {"sphere": 10, "sound_speed": 1500, "size": "16,14,12", "spacing": 0.8}
    itkpat.run("simulate balls --detector-count 300 --sampling-rate 10 -o scan.nrrd", flags(fields))
    outcome = host.apply(host.load("scan.nrrd"), **fields)
    assert np.array_equal(image_of(outcome), itkpat.reconstruct("scan.nrrd", flags(fields)))
    assert "'Wave'" not in outcome.warnings


def test_a_refusal_reaches_the_user(itkpat, host):
    sheet_scan(itkpat)
    outcome = host.apply(host.load("scan.nrrd"), ring=10)
    assert not outcome.completed and "--sound-speed" in outcome.errors


@pytest.fixture
def body(itkpat):
    """Writes a scan through a body, with its speeds and its mask. It gives the fields for the scan."""
    scan = fullwave.two_speeds()
    exact.table("detectors.csv", scan.positions)
    nrrd.write("scan.nrrd", scan.traces, {"spacings": [1 / fullwave.RATE, 1]}, index_order="C")
    grid = {"space dimension": 2, "space directions": 0.1 * np.eye(2), "space origin": [-5.0, -4.9]}
    speeds = scan.speeds[3:, 2:]  # off centre
    nrrd.write("map.nrrd", speeds, dict(grid), index_order="C")
    nrrd.write("mask.nrrd", (speeds != fullwave.WATER).astype(np.uint8), dict(grid), index_order="C")
    return {"detectors": Path("detectors.csv").resolve(), "sound_speed": fullwave.WATER, "wave": "2d"}


GRID = {"size": "103,102", "spacing": 0.1, "center": "0.1,0.15"}


def mirror(volume):
    """Stores the same volume along right and anterior, as one that was made in Slicer often is."""
    _, rows, columns = pixels(volume).shape
    pixels(volume)[:] = pixels(volume)[:, ::-1, ::-1].copy()
    indices = np.array([[-1, 0, 0, columns - 1], [0, -1, 0, rows - 1], [0, 0, 1, 0], [0, 0, 0, 1]])
    matrix = vtk.vtkMatrix4x4()
    matrix.DeepCopy((np.diag([-1, -1, 1, 1]) @ placement(volume) @ indices).ravel())
    volume.SetIJKToRASMatrix(matrix)


# Slicer crops a segmentation to its segments, which changes how the outermost pixels are interpolated.
@pytest.mark.parametrize(
    ("kind", "bound"), [("volume", 0), ("label map", 0), ("mirrored", 1e-6), ("segmentation", 0.01)]
)
def test_a_picked_body(itkpat, host, body, kind, bound):
    fields = body | GRID | {"tissue_speed": 1565}
    expected = itkpat.reconstruct("scan.nrrd", flags(fields), "--body mask.nrrd")
    mask = host.load("mask.nrrd", LABEL_MAP if kind in ("label map", "segmentation") else 0)
    if kind == "mirrored":
        mirror(mask)
    if kind == "segmentation":
        labels, mask = mask, host.new("vtkMRMLSegmentationNode")
        assert slicer.vtkSlicerSegmentationsModuleLogic.ImportLabelmapToSegmentationNode(labels, mask)
    outcome = host.apply(host.load("scan.nrrd"), **fields, body_volume=mask)
    assert exact.error(image_of(outcome), expected) <= bound and outcome.warnings == "none"


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_picked_map(itkpat, host, body, mirrored):
    expected = itkpat.reconstruct("scan.nrrd", flags(body | GRID), "--speed-map map.nrrd")
    speeds = host.load("map.nrrd")
    if mirrored:
        mirror(speeds)
    outcome = host.apply(host.load("scan.nrrd"), **body | GRID, speed_map_volume=speeds)
    assert exact.error(image_of(outcome), expected) <= (1e-6 if mirrored else 0)


def test_a_mask_or_map_that_lost_its_place(host, body):
    scan = host.load("scan.nrrd")
    nrrd.write("bare.nrrd", nrrd.read("mask.nrrd")[0])
    outcome = host.apply(scan, **body | GRID, tissue_speed=1565, body_volume=host.load("bare.nrrd"))
    assert not outcome.completed and "spacing and origin of 'Body volume'" in outcome.errors
    outcome = host.apply(scan, **body | GRID, speed_map_volume=host.load("map.nrrd", CENTRED))
    assert outcome.warnings.startswith("Load 'Speed map volume' without centring")


@pytest.mark.parametrize("grid", [GRID, {}], ids=["given grid", "default grid"])
@pytest.mark.parametrize("find", ["map", "tissue", "body"])
def test_found_speeds_come_back_and_can_be_picked(itkpat, host, body, find, grid):
    fields = body | grid
    itkpat.run("focus scan.nrrd -o found.nrrd --find", find, flags(fields))
    scan, speeds, of_focus = host.load("scan.nrrd"), host.new(), host.load("found.nrrd")
    outcome = host.apply(scan, **fields, find=find, found_speeds=speeds)
    assert np.array_equal(image_of(outcome), itkpat.reconstruct("scan.nrrd", flags(fields), "--find", find))
    assert np.array_equal(pixels(speeds), pixels(of_focus)) and pixels(speeds).max() > 1550
    assert np.array_equal(placement(speeds), placement(of_focus))
    assert np.array_equal(placement(speeds), placement(outcome.image))
    again = host.apply(scan, **fields, speed_map_volume=speeds)
    assert exact.error(image_of(again), image_of(outcome)) < 1e-5
