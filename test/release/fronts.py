"""The command line, the Slicer module and the Python package behind one set of calls, and the scans that they get."""

import json
import subprocess
import warnings
from pathlib import Path

import numpy as np
import pytest

import exact
from conftest import Program

SOURCES = [(0.15, 0.1, 0.1, 1.0), (-0.2, -0.15, 0.08, 0.6)]
PATHS = 0.02 * np.arange(150)
TRACES = exact.waves(SOURCES, exact.ring(64), PATHS, count=120)
SHARP_TRACES = exact.waves([(x, y, 0.03, 1) for x, y, _, _ in SOURCES], exact.ring(64), PATHS)  # for focusing
TRUTH = exact.image(SOURCES, (32, 28), 0.04)
CLOCK = {"sampling_rate": 75, "sound_speed": 1500}
GRID = {"size": (32, 28), "spacing": 0.04}
SCAN = {"ring": 1} | CLOCK | GRID


def saved(source, name="input.npy"):
    if isinstance(source, np.ndarray):
        np.save(name, source)
        return name
    return source


class CommandLine:
    program, dash = Program.path, "-"

    def call(self, words, keywords):
        for name, value in keywords.items():
            flag = "--" + name.replace("_", self.dash)
            if value is not None:
                words += [flag] if value is True else [f"{flag}={','.join(map(str, np.ravel(value)))}"]
        done = subprocess.run([self.program, *words, "--json"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        self.said = json.loads(done.stdout)
        return self.said

    def reconstruct(self, source, **keywords):
        self.call(["reconstruct", saved(source), "-o", "output.npy"], keywords)
        return np.load("output.npy")

    def unmix(self, source, **keywords):
        self.call(["unmix", *(source if isinstance(source, list) else [source]), "-o", "output.npy"], keywords)
        return np.load("output.npy")

    def simulate(self, source, **keywords):
        self.call(["simulate", saved(source), "--output", "output.npy"], keywords)
        return np.load("output.npy")

    def info(self, source, **keywords):
        return self.call(["info", saved(source)], keywords)

    def focus(self, source, **keywords):
        return self.calibrate(source, **keywords)["sound_speed"]

    def calibrate(self, source, **keywords):
        return self.call(["focus", saved(source)], keywords)

    def compare(self, image, reference, **keywords):
        return self.call(["compare", saved(image), saved(reference, "reference.npy")], keywords)


class Slicer(CommandLine):
    program, dash = str(Path(Program.path).with_name("PhotoacousticReconstruction")), "_"

    def reconstruct(self, source, **keywords):
        self.call([saved(source), "output.npy"], keywords)
        return np.load("output.npy").squeeze()


def labels_of(array):
    """A labelled array's name, its dimensions, and each coordinate's dimensions, unit and first and last value."""
    labels = {"name": array.name, "dims": list(array.dims)}
    for name, coordinate in array.coords.items():
        labels[f"{name}.dims"] = list(coordinate.dims)
        labels[f"{name}.units"] = coordinate.attrs.get("units", "")
        labels[f"{name}.ends"] = coordinate.values.ravel()[[0, -1]].tolist()
    return labels


class Package:
    def __init__(self):
        self.labels = {}

    def __getattr__(self, name):
        import itkpat

        def call(*inputs, **keywords):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", itkpat.PhotoacousticWarning)
                result = getattr(itkpat, name)(*inputs, **keywords)
            if not hasattr(result, "attrs"):
                self.said = getattr(result, "findings", result)
                return self.said
            self.said = result.attrs
            self.labels = labels_of(result)
            return result.values

        return call


FRONTS = {"command": CommandLine, "slicer": Slicer, "package": Package}


@pytest.fixture(params=FRONTS)
def any_front(request, itkpat):
    return FRONTS[request.param]()


@pytest.fixture(params=["command", "package"])
def front(request, itkpat):
    """Those that do more than reconstruct."""
    return FRONTS[request.param]()
