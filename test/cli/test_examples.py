"""The C++ example for a series gives the command's file; and the help that a newcomer meets."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import blood
import scanfiles
from conftest import without_sanitizers


def example(itkpat):
    return Path(itkpat.path).with_name("example-series")


def header_and_pixels(path):
    header, pixels = Path(path).read_bytes().split(b"\n\n", 1)
    return [line for line in header.decode().splitlines() if "_parameters" not in line], np.frombuffer(pixels, "<f4")


def expect_the_commands_file(itkpat, scan):
    subprocess.run([example(itkpat), scan, "example.nrrd"], check=True)
    itkpat.run("reconstruct", Path(scan), "-o command.nrrd")
    (header, pixels), (right_header, right) = map(header_and_pixels, ("example.nrrd", "command.nrrd"))
    assert header == right_header and any(line.startswith("photoacoustic_wavelengths:=700") for line in header)
    assert np.array_equal(pixels, right)


@pytest.mark.parametrize("kind", ["patato", "ipasc"])
def test_the_series_is_the_commands_file(itkpat, kind):
    counts = scanfiles.counts(np.array([[1.0, 0.5], [0.8, 0.3]]))
    expect_the_commands_file(
        itkpat, scanfiles.patato("scan.hdf5", counts, [700, 850]) if kind == "patato" else blood.scan()
    )


def test_the_series_of_a_measured_scan(itkpat, reference_data):
    expect_the_commands_file(itkpat, reference_data / "patato-file/test_data.hdf5")


@without_sanitizers
def test_the_series_does_not_grow_with_its_frames(itkpat):
    one = scanfiles.counts(np.ones((1, 1)))
    peaks = []
    for frames in (48, 144):  # the caches of the file are full by the first; the further images are 60 MB
        scanfiles.patato("scan.hdf5", np.repeat(one, frames, 0), [700])
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", example(itkpat), "scan.hdf5", "out.nrrd"], capture_output=True
        )
        assert done.returncode == 0
        peaks.append(int(done.stderr.split()[-1]))
    assert peaks[1] < 1.1 * peaks[0]


@pytest.mark.parametrize("command", ["reconstruct", "simulate", "info", "focus", "unmix", "compare", "basis"])
def test_the_help_is_short_and_the_whole_is_at_hand(itkpat, command):
    short, whole = (itkpat.call(command, flag).stdout for flag in ("--help", "--help-all"))
    shown, every = (set(re.findall(r"^  (?:-\w,)?(--[a-z-]+)", text, re.MULTILINE)) for text in (short, whole))
    assert len(shown) <= 22 and shown <= every
    more = re.search(r"--help-all shows (\d+) more", short)
    assert len(every - shown) == (int(more[1]) if more else 0)
    examples = re.findall(rf"^  itkpat {command} (.*)", short, re.MULTILINE)
    assert len(examples) == 2 and set(re.findall(r"--[a-z-]+", " ".join(examples))) <= shown
