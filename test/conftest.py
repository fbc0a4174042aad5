"""Runs itkpat as a user would, in an empty folder."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]


class Program:
    path = os.environ.get("ITKPAT", str(ROOT / "build/bin/itkpat"))

    def command(self, *words):
        """A string is split at its spaces; a path is not."""
        return [
            self.path,
            *(part for word in words for part in (word.split() if isinstance(word, str) else [str(word)])),
        ]

    def call(self, *words, **keywords):
        return subprocess.run(self.command(*words), capture_output=True, text=True, **keywords)

    def run(self, *words):
        """Expects success, and gives the JSON results."""
        done = self.call(*words, "--json")
        assert done.returncode == 0, done.stderr
        self.stderr = done.stderr
        self.results = json.loads(done.stdout)
        return self.results

    def _array(self, verb, source, words):
        if isinstance(source, np.ndarray):
            np.save("input.npy", source)
            source = "input.npy"
        self.run(verb, source, "-o output.npy", *words)
        return np.load("output.npy")

    def reconstruct(self, data, *words):
        return self._array("reconstruct", data, words)

    def simulate(self, source, *words):
        return self._array("simulate", source, words)

    def refuses(self, *words, saying, **keywords):
        """Expects status 2, one line that says all of these things, and no change to the folder."""
        before = snapshot()
        done = self.call(*words, **keywords)
        assert done.returncode == 2, done.stderr
        assert done.stdout == ""
        assert len(done.stderr.splitlines()) == 1, done.stderr
        for phrase in [saying] if isinstance(saying, str) else saying:
            assert phrase in done.stderr
        assert snapshot() == before


def snapshot():
    return {path: path.read_bytes() if path.is_file() else None for path in Path().rglob("*")}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    """No test writes into the folder from which pytest was started."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def itkpat(empty_folder):
    return Program()


@pytest.fixture
def reference_data():
    """The folder of other people's data, which is no part of the project."""
    if "PHOTOACOUSTIC_DATA" not in os.environ:
        pytest.skip("set PHOTOACOUSTIC_DATA to the folder of reference data")
    return Path(os.environ["PHOTOACOUSTIC_DATA"])


without_sanitizers = pytest.mark.skipif(
    "PHOTOACOUSTIC_SANITIZED" in os.environ, reason="sanitizers use memory of their own"
)
