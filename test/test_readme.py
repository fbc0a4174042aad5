"""Runs every snippet of the README, and those of the Python page and the tutorial."""

import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import h5py
import nrrd
import numpy as np
import pytest
from PIL import Image

import exact
import readme
from conftest import ROOT

SOURCES = [(3.0, 2.0, 0.8, 1.0), (-4.0, 1.0, 0.6, 0.5)]

# The first is what runs these tests. The second takes a build of its own, so test/routes runs it.
ELSEWHERE = ["scripts/test", 'pip install ".[plot]"']


@pytest.fixture
def scans(itkpat):
    np.save("traces.npy", exact.waves(SOURCES, exact.ring(256, 40), 1.5 / 40 * np.arange(2048)))
    exact.table("sources.csv", SOURCES, "x,y,sigma,amplitude")
    itkpat.run(
        "simulate sources.csv -o scan.hdf5 --wave sheet --ring 20 --detector-count 256",
        "--sampling-rate 40 --sound-speed 1500",
    )
    shutil.copy("scan.hdf5", "stack.hdf5")
    with h5py.File("stack.hdf5", "a") as file:
        traces = file.pop("binary_time_series_data")[()]
        file["binary_time_series_data"] = np.repeat(traces.reshape(256, -1, 1, 1), 20, axis=3)
        file["meta_data/sizes"][...] = file["binary_time_series_data"].shape


def test_no_snippet_escapes_these_tests():
    assert {language for language, _ in readme.blocks()} == {"sh", "python", "cpp"}
    prose = (ROOT / "README.md").read_text(encoding="utf-8").split("```")[::2]
    assert not any("\n    " in part for part in prose)
    others = [command for command in readme.commands() if not command.startswith("build/bin/itkpat")]
    assert sorted(others) == sorted(["scripts/demo", *ELSEWHERE])


def test_the_demo(itkpat):
    if Path(itkpat.path).resolve() != (ROOT / "build/bin/itkpat").resolve():
        pytest.skip("the demo would start a build of its own")
    printed = subprocess.run([ROOT / "scripts/demo"], capture_output=True, text=True, check=True).stdout
    pictures = [line[line.index("/") :] for line in printed.splitlines() if line.endswith(".png")]
    assert len(pictures) == 3
    assert all(np.asarray(Image.open(picture)).std() > 10 for picture in pictures)


@pytest.mark.parametrize("command", [command for command in readme.commands() if command.startswith("build/bin")])
def test_commands(itkpat, scans, command):
    itkpat.run(command.removeprefix("build/bin/itkpat"))
    picture = np.asarray(Image.open("image.png").convert("L"))
    row, column = np.unravel_index(picture.argmax(), picture.shape)
    assert row < picture.shape[0] / 2 and column > picture.shape[1] / 2  # the brighter source is at the upper right


@pytest.mark.parametrize(
    "code", [text for page in ("README.md", "docs/python.md") for kind, text in readme.blocks(page) if kind == "python"]
)
def test_python(scans, code):
    # The error of the peak grows as the snippet's grid coarsens.
    bound = 0.06 if "size=64" in code else 3e-3 if "size=128" in code else 5e-4
    code = f"import matplotlib; matplotlib.use('Agg')\n{code}\nprint(float(image.max()))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert float(done.stdout.split()[-1]) == pytest.approx(1.0, abs=bound)


def test_the_pipeline_is_the_example_that_is_run():
    example = (ROOT / "examples/pipeline.cxx").read_text().split("// README begin\n")[1].split("  // README end")[0]
    assert [text for language, text in readme.blocks() if language == "cpp"] == [textwrap.dedent(example)]


def test_the_tutorial(itkpat):
    script = "".join(text for _, text in readme.blocks("docs/tutorial.md"))
    path = f"{Path(itkpat.path).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(["bash", "-ec", script], env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    saturation, (x, y) = nrrd.read("maps.nrrd", index_order="C")[0][3], exact.coordinates((221, 221), 0.1)
    vessels = np.loadtxt("body.csv", delimiter=",", skiprows=2)
    for (middle_x, middle_y, radius, _), own in zip(vessels, [0.98, 0.6, 0.7, 0.95, 0.3], strict=True):
        right = (10 * own + 0.7) / 11  # the body adds a tenth as much blood
        assert saturation[np.hypot(x - middle_x, y - middle_y) < 0.8 * radius].mean() == pytest.approx(right, abs=3e-3)
    assert Image.open("oxygen.png").mode == "RGB"
