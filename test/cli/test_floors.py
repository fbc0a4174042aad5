"""The check on the floors passes on this tree, and notices each kind of fault."""

import shutil
import subprocess
import sys

import pytest

from conftest import ROOT


def check(root):
    return subprocess.run([sys.executable, "-B", ROOT / "scripts/floors.py", root], capture_output=True, text=True)


def test_this_tree_is_in_order():
    done = check(ROOT)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("file", "line", "saying"),
    [
        ("src/radial/Pieces.cxx", '#include "method/Galerkin.h"', "a floor above"),
        ("src/method/Galerkin.h", '#include "itkDetectorGeometry.h"', "a floor above"),
        ("src/itk/Views.cxx", '#include "itkWaveDataFileReader.h"', "a floor above"),
        ("src/command/Info.cxx", '#include "surface/Fit.h"', "neither public nor core"),
        ("src/command/Info.cxx", '#include "../surface/Fit.h"', "neither public nor core"),
        ("src/command/Info.cxx", '#include "itk/Views.h"', "neither public nor core"),
        ("src/command/Info.cxx", '#include "io/Formats.h"', "neither public nor core"),
        ("src/cli/itkpat.cxx", '#include "command/Options.h"', "neither public nor core"),
        ("src/method/Galerkin.h", '#include "calibrate/Guess.h"', "include each other"),
        ("src/command/Info.cxx", "geometry->GetInternalSurface();", "own use"),
        ("src/attic/Box.h", "", "no floor"),
    ],
)
def test_a_fault_is_named(tmp_path, file, line, saying):
    for folder in "src", "include":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / file).parent.mkdir(exist_ok=True)
    with (tmp_path / file).open("a") as source:
        print(line, file=source)
    done = check(tmp_path)
    assert done.returncode == 1
    assert saying in done.stderr and file in done.stderr
