"""Convex probes, whose detectors lie on an arc or a cap and look outwards."""

from pathlib import Path

import numpy as np
import pytest

import exact

CLOCK = "--sampling-rate 10 --sound-speed 1500"
SHEET = CLOCK + " --wave sheet --detectors d.csv"
PATHS = 0.15 * np.arange(400)
PROBE = exact.ring(101, 40, 60, 0.6) - [0, 40]


def scan(positions, *sources):
    exact.table("d.csv", positions)
    wave = "sheet" if positions.shape[1] == 2 else "3d"
    return exact.waves([(*source, 0.6, 1) for source in sources], positions, PATHS, wave)


def at(itkpat, image, point):
    index = np.round((point - np.array(itkpat.results["origin"])) / itkpat.results["spacing"]).astype(int)
    assert (index >= 0).all()
    return image[tuple(index[::-1])]


def seen(point):
    """A round source's peak is the share of a half turn in which it sees the probe."""
    return np.ptp(np.arctan2(*(point - PROBE).T)) / np.pi


@pytest.mark.parametrize("angle", [0, 130])
def test_the_default_grid_lies_before_the_probe(itkpat, angle):
    turn = exact.ring(2, 1, angle, 90)
    points = np.array([(0, 12), (-9, 22)])
    image = itkpat.reconstruct(scan(PROBE @ turn, *points @ turn), SHEET, "--facing out")
    assert [at(itkpat, image, point @ turn) for point in points] == pytest.approx(list(map(seen, points)), rel=0.04)
    assert "facing out" in itkpat.results["geometry"] and "--facing" not in itkpat.stderr


def test_a_grid_behind_the_arc_settles_it(itkpat):
    half = exact.ring(180, 10, 0.5, 1)
    traces = scan(half, (0, 18))
    told = itkpat.reconstruct(traces, SHEET, "--spacing 0.2 --field-of-view -3,3,15,21 --facing out")
    for grid in "--field-of-view -3,3,15,21", "--size 31 --center 0,18":
        assert exact.error(itkpat.reconstruct(traces, SHEET, "--spacing 0.2", grid), told) < exact.ROUNDING
        assert "--facing" not in itkpat.stderr
    assert told.argmax() == told.size // 2


def test_the_traces_show_a_probe_that_was_not_declared(itkpat):
    for shift in (0, 0), (0, 40):
        itkpat.reconstruct(scan(PROBE + shift, np.add((3, 15), shift)), SHEET, "--size 32")
        assert any("--facing out" in warning for warning in itkpat.results["warnings"])
        itkpat.reconstruct(scan(PROBE + shift, np.add((3, -15), shift)), SHEET, "--size 32")
        assert "--facing" not in itkpat.stderr


def test_a_cap(itkpat):
    points = 20 * exact.sphere(8000)
    cap = points[points[:, 2] > 18] - [0, 0, 20]
    traces = scan(cap, (0, 0, 8))
    itkpat.reconstruct(traces, CLOCK, "--detectors d.csv --size 8")
    assert "--facing out" in itkpat.stderr
    image = itkpat.reconstruct(traces, CLOCK, "--detectors d.csv --facing out --spacing 0.4 --method fbp")
    assert at(itkpat, image, (0, 0, 8)) == pytest.approx(1 - 10 / np.hypot(10, np.sqrt(76)), rel=0.04)


def test_a_ring_that_looks_out_is_not_masked(itkpat):
    image = itkpat.reconstruct(scan(exact.ring(64, 2), (5, 3)), SHEET, "--facing out --spacing 0.25")
    assert itkpat.results["origin"][0] < -50
    assert at(itkpat, image, (5, 3)) == pytest.approx(4 * np.arcsin(2 / np.hypot(5, 3)) / np.pi, rel=0.15)


def test_geometry_files_and_subsets_keep_the_facing(itkpat):
    traces = scan(PROBE, (0, 12))
    told = itkpat.reconstruct(traces, SHEET, "--facing out --size 64 --skip-detectors 3,50")
    assert "facing out" in itkpat.results["geometry"]
    itkpat.run("info input.npy", SHEET, "--facing out -o out.geom")
    stored = itkpat.reconstruct(traces, CLOCK, "--wave sheet --detectors out.geom --size 64 --skip-detectors 3,50")
    assert np.array_equal(stored, told)
    itkpat.run("info input.npy", CLOCK, "--detectors out.geom --facing in -o in.geom")
    assert Path("in.geom").read_text().startswith("photoacoustic-geometry 1")
