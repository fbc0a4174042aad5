"""Arrays that are turned or moved to overlapping poses: each direction counts once."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import exact

CLOCK = "--sampling-rate 10 --sound-speed 1500 --method fbp"
PATHS = 0.15 * np.arange(330)
SPOTS = [(2, 1, 0.5, 1), (-1.5, 2.5, 0.6, 0.7), (0, -2, 0.5, 1)]
BALL = (0.4, -0.4, 0.4, 0.8, 1)


def line(count=96, depth=14, pitch=0.3):
    return np.c_[pitch * (np.arange(count) - (count - 1) / 2), np.full(count, -depth), np.zeros(count)]


def turned(points, angles, axis="z"):
    return np.concatenate([Rotation.from_euler(axis, angle, degrees=True).apply(points) for angle in angles])


def moved(points, shifts, axis):
    return np.concatenate([points + shift * np.eye(3)[axis] for shift in shifts])


def arc(count, start, step, radius=14):
    return np.c_[exact.ring(count, radius, start, step), np.zeros(count)]


def rectangle(a, b, distance):
    """The share of a half space that a rectangle of these half sides covers."""
    return 2 / np.pi * np.arctan(a * b / distance / np.linalg.norm([a, b, distance]))


def shuffled_table(positions):
    """Rounded as a scanner's file is, and in no order."""
    positions = np.random.default_rng(5).permutation(positions).round(4)
    exact.table("d.csv", positions)
    return positions


def plane_image(itkpat, positions):
    traces = exact.waves(SPOTS, shuffled_table(positions)[:, :2], PATHS, "sheet")
    return itkpat.reconstruct(traces, CLOCK, "--detectors d.csv --wave sheet --size 41 --spacing 0.2 --center 0,0")


def volume(itkpat, positions):
    traces = exact.waves([BALL], shuffled_table(positions), PATHS, "3d")
    return itkpat.reconstruct(traces, CLOCK, "--detectors d.csv --size 11 --spacing 0.4 --center 0,0,0")


@pytest.mark.parametrize(
    ("positions", "bound"),
    [
        (turned(line(), range(0, 360, 15)), 0.002),
        (turned(line(), range(0, 360, 3)), 0.0005),
        (turned(line(128), range(10, 370, 90)), 0.03),
        (turned(line(128, 8), [0, 20, 70, 130, 150, 160, 220, 290]), 0.08),
        (turned(arc(64, -135, 1.4, 20) + [0, 7, 0], range(0, 360, 30)), 0.01),
        (turned(arc(90, 0, 2), [0, 90, 180, 270]), 5e-05),
        (turned(arc(90, 0, 2), [0, 100.5, 201]), 0.002),
    ],
    ids=["line", "line finely", "square", "near and uneven", "arc off centre", "arc coinciding", "arc interleaved"],
)
def test_a_whole_turn_gives_the_image(itkpat, positions, bound):
    assert exact.error(plane_image(itkpat, positions), exact.image(SPOTS, (41, 41), 0.2)) < bound
    assert itkpat.run("info input.npy --detectors d.csv")["wave"] == "2d"


@pytest.mark.parametrize("angles", [(-20, 20), (-30, 0, 30), range(-30, 31, 2), (-4, 0, 4)], ids=str)
def test_a_part_of_a_turn_gives_its_share_of_all_directions(itkpat, angles):
    positions = turned(line(), angles)
    bearings = np.arctan2(positions[:, 0], -2 - positions[:, 1])
    traces = exact.waves([(0, -2, 0.5, 1)], shuffled_table(positions)[:, :2], PATHS, "sheet")
    image = itkpat.reconstruct(traces, CLOCK, "--detectors d.csv --wave sheet --size 3 --spacing 0.1 --center 0,-2")
    assert image[1, 1] == pytest.approx(np.ptp(bearings) / np.pi, rel=0.04)


@pytest.mark.parametrize(
    ("poses", "whole", "bound"),
    [
        (moved(line(64), [-6, -3, 0, 3, 6], 0), line(104), exact.ROUNDING),
        (moved(line(64), [-6, -2.9, 0.1, 3.2, 6], 0), line(104), 0.0005),
        (moved(line(), [-0.8, 0, 0.8], 1), line(), 0.01),
        (turned(arc(50, -150, 1), [0, 20, 40.5, 70]), arc(120, -150, 1), 0.001),
    ],
    ids=["line coinciding", "line interleaved", "line in depth", "arc"],
)
def test_shifted_poses_are_one_long_array(itkpat, poses, whole, bound):
    assert exact.error(plane_image(itkpat, poses), plane_image(itkpat, whole)) < bound


def test_coinciding_detectors_average_their_noise(itkpat):
    def noise(repeats):
        exact.table("d.csv", np.tile(arc(128, 0, 360 / 128), (repeats, 1)))
        traces = np.random.default_rng(6).normal(size=(128 * repeats, 200))
        return itkpat.reconstruct(traces, CLOCK, "--detectors d.csv --wave sheet --size 61 --spacing 0.2").std()

    assert noise(9) == pytest.approx(noise(1) / 3, rel=0.1)


FACE = moved(line(28, 9, 0.8), 0.8 * (np.arange(28) - 13.5), 2)


@pytest.mark.parametrize(
    ("positions", "bound"),
    [
        (np.r_[turned(FACE, range(0, 360, 60)), turned(FACE, [90, 270], "x")], 0.03),
        (moved(14 * exact.sphere(1000), [-1.5, 0, 1.5], 0), 0.005),
        (
            np.concatenate(
                [14 * exact.sphere(300) + shift for shift in np.random.default_rng(9).normal(0, 0.05, (16, 3))]
            ),
            0.005,
        ),
    ],
    ids=["plane turned", "sphere moved", "sphere shaken"],
)
def test_layers_about_the_object_give_the_volume(itkpat, positions, bound):
    assert exact.error(volume(itkpat, positions), exact.image([BALL], (11, 11, 11), 0.4)) < bound


@pytest.mark.parametrize(
    ("poses", "share"),
    [
        (moved(line(), np.r_[np.arange(-9, 4), np.arange(-2.6, 9)], 2), rectangle(14.4, 9.2, 14)),
        (moved(arc(128, 0, 360 / 128), np.r_[np.arange(-4, 2), np.arange(-1.5, 5)], 2), 2 * 4.75 / np.hypot(4.75, 14)),
        (turned(arc(85, -174, 2)[:, [0, 2, 1]], range(0, 360, 10)), 1 - np.sin(np.radians(5))),
        (moved(arc(64, -122, 1), np.arange(-8, 8.1, 0.5), 2), 64 / 180 * 8.25 / np.hypot(8.25, 14)),
    ],
    ids=["line swept", "ring moved", "arcs turned", "arc swept"],
)
def test_a_swept_array_gives_its_share_of_all_directions(itkpat, poses, share):
    """Of a half space, as the origin sees the surface that is swept."""
    traces = exact.waves([(0, 0, 0, 0.8, 1)], shuffled_table(poses), PATHS, "3d")
    image = itkpat.reconstruct(traces, CLOCK, "--detectors d.csv --size 3 --spacing 0.1 --center 0,0,0")
    assert image[1, 1, 1] == pytest.approx(share, rel=0.003)
