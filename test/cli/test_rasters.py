"""One detector moved over a plane, against the closed form of a Gaussian's waves."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import exact

CLOCK = "--sampling-rate 20 --sound-speed 1500"
PATHS = 0.075 * np.arange(180)
SOURCE = np.array([0.6, -0.4, 2.4])


def raster(nx=36, ny=24, pitch=(0.25, 0.35)):
    x, y = exact.coordinates((nx, ny), 1)
    return np.c_[pitch[0] * x.ravel(), pitch[1] * y.ravel(), np.zeros(nx * ny)]


def waves(positions, source=SOURCE):
    return exact.waves([(*source, 0.4, 1)], positions, PATHS, "3d")


def seen(positions, area=0.25 * 0.35):
    """A flat array gives a round source's peak times the share of a half space that it covers."""
    return np.sum(area * SOURCE[2] / np.linalg.norm(positions - SOURCE, axis=1) ** 3) / (2 * np.pi)


def at(itkpat, image, point):
    index = np.round((point - np.array(itkpat.results["origin"])) / itkpat.results["spacing"]).astype(int)
    assert (index >= 0).all()
    return image[tuple(index[::-1])]


def peak(itkpat, positions, source=SOURCE):
    grid = "--method fbp --size 3 --spacing 0.1 --center=" + ",".join(map(str, source))
    return itkpat.reconstruct(waves(positions, source), CLOCK, grid, "--detectors", exact.table("d.csv", positions))[
        1, 1, 1
    ]


def test_a_table_with_one_z_images_a_volume(itkpat):
    lifted = raster() + [3, -2, 5]
    source = SOURCE + [3, -2, 5]
    image = itkpat.reconstruct(waves(lifted, source), CLOCK, "--spacing 0.2 --detectors", exact.table("d.csv", lifted))
    assert itkpat.results["origin"][2] == pytest.approx(5)
    assert at(itkpat, image, source) == pytest.approx(seen(raster()), rel=0.02)


def test_plane_is_that_table(itkpat):
    grid = "--size 9 --spacing 0.2 --center 0.6,-0.4,2.4"
    table = itkpat.reconstruct(waves(raster()), CLOCK, grid, "--detectors", exact.table("d.csv", raster()))
    plane = itkpat.reconstruct(waves(raster()), CLOCK, grid, "--plane 0.25,0.35 --detector-count 36,24")
    assert exact.error(plane, table) < exact.ROUNDING


def test_simulate_places_a_raster(itkpat):
    exact.table("ball.csv", [(*SOURCE, 0.4, 1)], "x,y,z,sigma,amplitude")
    for count, positions in ("6,4", raster(6, 4)), ("25", raster(5, 5)):
        traces = itkpat.simulate("ball.csv", CLOCK, "--samples 180 --plane 0.25,0.35 --detector-count", count)
        assert exact.error(traces, waves(positions)) < 2e-7


@pytest.mark.parametrize("kind", ["serpentine", "shuffled", "rough", "wavy", "bowed", "twice"])
def test_order_and_roughness_do_not_matter(itkpat, kind):
    rng, positions = np.random.default_rng(2), raster()
    x, y, z = positions.T
    z += {"rough": rng.normal(0, 0.15, len(z)), "wavy": 0.2 * np.sin(x + y), "bowed": -0.004 * (x * x + y * y)}.get(
        kind, 0
    )
    if kind == "serpentine":
        x.reshape(24, 36)[1::2] *= -1
    if kind == "twice":
        positions = np.r_[positions, positions[:300] + rng.normal(0, 1e-5, (300, 3))]
    if kind == "shuffled":
        positions = rng.permutation(positions)
    assert peak(itkpat, positions) == pytest.approx(seen(raster()), rel=0.01)
    assert "a plane" in itkpat.results["geometry"]


@pytest.mark.parametrize("angles", [(90, 0, 0), (0, 90, 0), (25, -20, 40)], ids=str)
def test_a_rough_plane_in_any_orientation(itkpat, angles):
    positions = raster() + np.outer(np.random.default_rng(3).normal(0, 0.05, 36 * 24), [0, 0, 1])
    turn = Rotation.from_euler("xyz", angles, degrees=True)
    assert peak(itkpat, turn.apply(positions), turn.apply(SOURCE)) == pytest.approx(seen(raster()), rel=0.005)


def test_the_default_grid_of_a_tilted_plane_holds_what_lies_close_to_it(itkpat):
    turn = Rotation.from_euler("y", 35, degrees=True)
    positions, source = turn.apply(raster()), turn.apply([2.5, 0, 1.5])
    image = itkpat.reconstruct(
        waves(positions, source), CLOCK, "--spacing 0.2 --detectors", exact.table("d.csv", positions)
    )
    assert at(itkpat, image, source) > 0.4
    assert "mirrors" in itkpat.results["advice"]


def test_a_narrow_raster_is_no_line(itkpat):
    positions = raster(200, 3)
    assert peak(itkpat, positions) == pytest.approx(seen(positions), rel=0.02)


@pytest.mark.parametrize("scatter", [(0, 0.12, 0), (0.02, 0.08, 0.08)], ids=str)
def test_a_rough_line_stays_a_line(itkpat, scatter):
    line = raster(48, 1)
    rough = line + np.random.default_rng(4).normal(0, scatter, line.shape)
    grid = "--wave sheet --method fbp --size 3 --spacing 0.1 --center 0,4"
    traces = exact.waves([(0, 4, 0.4, 1)], rough[:, :2], PATHS, "sheet")
    exact.table("d.csv", rough)
    image = itkpat.reconstruct(traces, CLOCK, grid, "--detectors d.csv --field-of-view -1,1,3,5,0,0")
    assert image[1, 1] == pytest.approx(2 * np.arctan(6 / 4) / np.pi, rel=0.015)
    assert "a line" in itkpat.results["geometry"]


def test_a_view_across_a_raster_gets_its_depth(itkpat):
    exact.table("d.csv", raster())
    image = itkpat.reconstruct(waves(raster()), CLOCK, "--detectors d.csv --spacing 0.2 --field-of-view 0,1,-1,0")
    assert at(itkpat, image, SOURCE) == pytest.approx(seen(raster()), rel=0.02)


def test_what_is_unclear_is_refused(itkpat):
    np.save("g.npy", waves(raster()))
    start = f"reconstruct g.npy {CLOCK} -o o.npy"
    itkpat.refuses(start, "--plane 0.25", saying="--detector-count NX,NY")
    itkpat.refuses(start, "--plane 0.25,0 --detector-count 36,24", saying="above 0")
    itkpat.refuses(start, "--ring 5 --detector-count 36,24", saying="raster")
    itkpat.refuses(start, "--plane 0.25 --detector-count 36,24 --wave sheet", saying="--wave 3d")
    itkpat.refuses(start, "--plane 0.25 --detector-count 36,24 --size 32,32", saying="one slice")
