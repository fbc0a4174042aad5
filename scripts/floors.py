"""Checks that each folder includes only from its own floor and those below, that no folders include each other, and
that the commands and front ends use only public headers and core. See docs/development.md.

floors.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

# From the ground up. A folder that is not listed is an error, so that a new one is given its place.
FLOORS = [
    ["core"],
    ["basis", "surface", "phantom", "medium", "spectral"],
    ["acquisition"],
    ["trace"],
    ["radial", "fourier"],
    ["wave", "gram", "regularize", "prepare"],
    ["method", "calibrate"],
    ["itk"],
    ["io"],
    ["command"],
    ["cli", "slicer"],
]
LEVELS = {folder: level for level, folders in enumerate(FLOORS) for folder in folders}

# The installed headers that hold only plain values. The templates need them, and so do the numerics.
PLAIN_HEADERS = {
    "itkCalibrationEstimate.h",
    "itkPhotoacousticEnums.h",
    "itkPhotoacousticGrid.h",
    "itkPhotoacousticSettings.h",
    "itkScanRemark.h",
}


# Public templates that need the files' floor, and have no source file to show that.
FILE_TEMPLATES = {
    "itkOverlayPictureWriter",
    "itkPictureWriter",
    "itkSaturationPictureWriter",
    "itkStackFileReader",
    "itkStackFileWriter",
    "itkVTKXMLImageFileWriter",
    "itkWaveDataStackFileReader",
}


class Tree:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.folder = cache(self.find_folder)
        self.includes = cache(lambda path: list(self.find_includes(path)))

    def sources(self) -> list[Path]:
        files = [*self.root.glob("include/*"), *self.root.glob("src/*/**/*")]
        return sorted(path for path in files if path.suffix in (".h", ".hxx", ".cxx") and path.parent.name != "cmake")

    def find_folder(self, path: Path) -> str:
        """A public header belongs to the folder that implements it."""
        if path.parent != self.root / "include":
            return path.relative_to(self.root / "src").parts[0]
        if path.name in PLAIN_HEADERS:
            return "core"
        if path.stem in FILE_TEMPLATES:
            return "io"
        return next((source.parent.name for source in self.root.glob(f"src/*/{path.stem}.cxx")), "itk")

    def find_includes(self, path: Path) -> Iterator[Path]:
        for name in re.findall(r'^\s*#\s*include\s*["<]([^">]+)', path.read_text(), re.MULTILINE):
            places = [path.parent / name, self.root / "src" / name, self.root / "include" / name]
            yield from [place.resolve() for place in places if place.is_file()][:1]

    def reached(self, path: Path) -> set[Path]:
        """All that a file includes, also through other headers."""
        found, pending = set[Path](), [path]
        while pending:
            fresh = set(self.includes(pending.pop())) - found
            found |= fresh
            pending += fresh
        return found


def faults(tree: Tree) -> Iterator[str]:
    for path in tree.sources():
        name, own = path.relative_to(tree.root), tree.folder(path)
        if own not in LEVELS:
            yield f"{name}: the folder {own} has no floor."
            continue
        for header in tree.includes(path):
            if LEVELS.get(tree.folder(header), 0) > LEVELS[own]:
                yield f"{name} includes {header.name}, from {tree.folder(header)}, a floor above it."
        if LEVELS[own] < LEVELS["command"]:
            continue
        for header in sorted(tree.reached(path)):
            folder = tree.folder(header)
            allowed = ("core", "command") if own == "command" else ("core", "cli", "slicer")
            if header.parent != tree.root / "include" and folder not in allowed:
                yield f"{name} reaches {header.name}, from {folder}, which is neither public nor core."
        if re.search(r"[GS]etInternal[A-Z]", path.read_text()):
            yield f"{name} uses a member that is for the module's own use."


def circles(tree: Tree) -> Iterator[str]:
    """Folders of one floor may build on each other, but not both ways, be it through a third."""
    uses: dict[str, dict[str, Path]] = {}
    for path in tree.sources():
        for header in tree.includes(path):
            if tree.folder(header) != tree.folder(path):
                uses.setdefault(tree.folder(path), {})[tree.folder(header)] = path.relative_to(tree.root)
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        steps = (f"{uses[user][used]} includes from {used}" for user, used in pairwise(circle))
        yield f"Folders include each other: {'; '.join(steps)}."


if __name__ == "__main__":
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1]
    tree = Tree(root.resolve())
    sys.exit("\n".join([*faults(tree), *circles(tree)]) or 0)
