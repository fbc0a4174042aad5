"""How a PNG shows an image: its scale, and which way is down."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import exact

CLOCK = "--sampling-rate 20 --sound-speed 1500"
PATHS = 0.075 * np.arange(300)
LINE = np.c_[0.3 * (np.arange(64) - 31.5), np.zeros(64)]
ARC = exact.ring(64, 10, 210, 120 / 63) + np.array([0, 8])
PICTURE = "-o a.png --depth-down"


def picture():
    return np.asarray(Image.open("a.png"))


def brightest(values):
    return np.array(np.unravel_index(values.argmax(), values.shape))


def test_a_picture_has_true_proportions(itkpat):
    ring = exact.ring(64, 10)
    data = exact.waves([(2, -1, 0.4, 1)], ring, PATHS, "sheet")
    image = itkpat.reconstruct(data, f"--ring 10 --wave sheet {CLOCK} --size 31,93 --spacing 0.3,0.1 -o a.png")
    assert picture().shape == (93, 93)
    assert exact.correlation(picture(), np.repeat(image[::-1], 3, axis=1)) > 0.999


@pytest.mark.parametrize("decibels", [20, 55.5])
def test_dynamic_range(itkpat, decibels):
    data = exact.waves([(1, 5, 0.3, 1), (-2, 7, 0.3, -0.05)], LINE, PATHS, "sheet")
    flags = f"--line 0.3 --wave sheet {CLOCK} --size 40,30 --spacing 0.2 --center 0,6"
    image = itkpat.reconstruct(data, flags, "-o a.png --dynamic-range", decibels)
    levels = 255 * np.clip(1 + 20 * np.log10(abs(image) / abs(image).max()) / decibels, 0, 1)
    assert abs(picture() - levels[::-1]).max() < 0.501
    assert np.array_equal(itkpat.reconstruct(data, flags, PICTURE), image)
    itkpat.reconstruct(0 * data, flags, "-o a.png --dynamic-range", decibels)
    assert not picture().any()


@pytest.mark.parametrize("array", [LINE, ARC], ids=["line", "arc"])
@pytest.mark.parametrize("degrees", [0, 90, 180, 270, 20, 250])
def test_the_array_is_at_the_top_wherever_it_lies(itkpat, array, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn, shift = np.array([[cos, sin], [-sin, cos]]), np.array([30, -20])
    data = exact.waves([(0, 4, 0.2, 1)], array, PATHS, "sheet")
    x, y = np.array([0, 7]) @ turn + shift
    flags = f"--wave sheet {CLOCK} --size 41 --spacing 0.2 --center {x},{y} --detectors"
    itkpat.reconstruct(data, flags, exact.table("d.csv", array @ turn + shift), PICTURE, "--dynamic-range 20")
    assert abs(brightest(picture())[0] - 5) <= 1


@pytest.mark.parametrize("axis", [0, 1, 2])
@pytest.mark.parametrize("side", [1, -1])
def test_a_volume_is_shown_from_the_array_and_from_two_sides(itkpat, axis, side):
    plane = np.insert(np.stack(exact.coordinates((20, 20), 0.4), -1).reshape(-1, 2), axis, 0, 1)
    source, center = (np.insert([0.0, 0.0], axis, side * depth) for depth in (2, 3))
    data = exact.waves([(*source, 0.3, 1)], plane, PATHS[:150], "3d")
    flags = f"--wave 3d {CLOCK} --size 15 --spacing 0.2 --center {','.join(map(str, center))} --detectors"
    itkpat.reconstruct(data, flags, exact.table("d.csv", plane), PICTURE, "--dynamic-range 10")
    views = [brightest(picture()[:, left : left + 15]).tolist() for left in (0, 19, 38)]
    assert views == [[7, 7], [2, 7], [2, 7]]


def test_flags_with_nothing_to_act_on(itkpat):
    data = exact.waves([(1, 2, 0.3, 1)], exact.ring(64, 8), PATHS, "sheet")
    flags = f"--ring 8 --wave sheet {CLOCK} --size 32 --spacing 0.2"
    itkpat.reconstruct(data, flags, "--depth-down --dynamic-range 30")
    assert "without a .png" in itkpat.results["warnings"][0]
    itkpat.reconstruct(data, flags, "-o b.png")
    itkpat.reconstruct(data, flags, PICTURE)
    assert "no one side" in itkpat.results["warnings"][0]
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()
    itkpat.refuses("reconstruct input.npy -o c.png --dynamic-range 0", flags, saying="--dynamic-range")
