"""What the first release wrote still opens whole, and still gives the images, traces and reports that it gave."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from make_stored import CLOCK, FEW, GAUSSIANS, GRID, KB, REPORTS, RESULTS, RING, SHEET, STORED, run, slicer_parameters
from sameness import SOLVED, SUMMED, assert_keeps

import exact
from conftest import Program

PROGRAM = Path(Program.path).resolve()
BOUNDS = {name: SUMMED if name.startswith("fbp") else 4e-6 for name in RESULTS} | {
    "galerkin-pixel": 1.5e-6,
    "galerkin-linear": 2e-6,
    "galerkin-3d": SOLVED,
    "tv": 2.5e-6,
    "tikhonov": 3e-6,
    "iterative": 2.5e-5,
    "iterative-tv": 2e-3,  # the second release's solver stops elsewhere
    "from-image-sheet": 9e-7,
    "from-coefficients": 2e-6,
    "from-coefficients-3d": 2e-6,
}


def computed(command, folder):
    run(PROGRAM, f"{command} -o OUT/result.npy", folder)
    return np.load(folder / "result.npy")


def stored(name):
    return np.load(STORED / f"{name}.npy")


@pytest.mark.parametrize("name", RESULTS)
def test_results_are_reproduced(name, tmp_path):
    assert exact.error(computed(RESULTS[name], tmp_path), stored(name)) < BOUNDS[name]


def test_the_default_basis_finds_the_sources(tmp_path):
    assert exact.error(computed(RING, tmp_path), exact.image(GAUSSIANS, (28, 24), 0.05)) < 5e-4


def test_a_large_stack(itkpat):
    """Its frames are backprojected together, which those of a small one are not."""
    np.save("stack.npy", [gain * stored("sheet") for gain in range(1, 9)])
    flags = f"--ring 1 {CLOCK} --wave sheet --baseline none --method fbp --spacing 0.05 --table-refinement 1"
    frames = itkpat.reconstruct("stack.npy", flags, "--size 600 --mask none")[:, 288:312, 286:314]
    alone = itkpat.reconstruct(stored("sheet"), flags, "--size 600 --mask none")[288:312, 286:314]
    assert exact.error(frames, np.multiply.outer(np.arange(1, 9), alone)) < 1.5e-6


@pytest.mark.parametrize("name", ["sheet.hdf5", "sheet.nrrd", "sheet.mha"])
def test_wave_data_keep_their_values_times_and_wave_model(name, tmp_path):
    said = run(PROGRAM, f"info {name}", tmp_path)
    assert (said["sampling_rate"], said["start_time"], said["wave"]) == (pytest.approx(60), pytest.approx(0.1), "sheet")
    flags = "" if name == "sheet.hdf5" else "--ring 1 --sound-speed 1500"
    image = computed(f"{SHEET.replace('sheet.hdf5', name)} {flags} {KB}", tmp_path)
    assert exact.error(image, stored("galerkin-sheet")) < BOUNDS["galerkin-sheet"]


@pytest.mark.parametrize("name", ["image.nrrd", "image.mha", "image.nii.gz", "image.vti"])
def test_images_keep_their_values_and_grid(name, tmp_path):
    assert exact.error(computed(f"simulate {name} {FEW}", tmp_path), stored("from-image")) < BOUNDS["from-image"]


@pytest.mark.parametrize("frame", range(3))
def test_a_stack_of_images_keeps_its_frames(frame, tmp_path):
    np.save(tmp_path / "frame.npy", stored("galerkin-stack")[frame])
    assert run(PROGRAM, f"compare galerkin-stack.nrrd OUT/frame.npy --frame {frame}", tmp_path)["relative_l2"] == 0


@pytest.mark.parametrize("name", ["ring.geom", "own.geom", "sphere.geom"])
def test_a_geometry_is_the_same_after_it_was_saved_again(name, tmp_path):
    """Judged by the image, since a later version may write another layout."""
    run(PROGRAM, f"info {name} -o OUT/again.geom", tmp_path)
    result = {"ring.geom": "fbp", "own.geom": "fbp-own", "sphere.geom": "fbp-3d"}[name]
    assert exact.error(computed(RESULTS[result].replace(name, "OUT/again.geom"), tmp_path), stored(result)) < SUMMED


def test_a_scan_brings_its_own_field_of_view(itkpat):
    shutil.copy(STORED / "sheet.hdf5", ".")
    itkpat.run("reconstruct sheet.hdf5 --spacing 0.05 -o a.npy")
    own = itkpat.results
    itkpat.run("reconstruct sheet.hdf5 -o a.npy", GRID)
    assert (own["size"], own["origin"]) == (itkpat.results["size"], pytest.approx(itkpat.results["origin"]))


@pytest.mark.parametrize("command", REPORTS, ids=lambda command: command.split()[0])
def test_reports_keep_their_keys_types_and_facts(command, tmp_path):
    released = json.loads((STORED / "reports.json").read_text())[command]
    searched = released.keys() if command.startswith("focus") else ()  # test_commands.py holds it to the truth
    assert_keeps(run(PROGRAM, command, tmp_path), released, searched)


@pytest.mark.parametrize("file", ["slicer.json", "second/slicer.json"])
def test_slicer_scenes_find_their_parameters(file):
    parameters = slicer_parameters(PROGRAM)
    for name, released in json.loads((STORED / file).read_text()).items():
        assert parameters[name][:2] == released[:2]
        assert set(parameters[name][2:]) >= set(released[2:])
