"""Holds ITK's wrapping to the classes, instantiations and members of the release 18f0f56. scripts/wrap calls it.

Each line of names.txt has a class, its template arguments in ITK's short spelling or "-", and the members that it
declares. They are what CastXML shows the wrapping of that release's headers, less the module's internal members.
"""

import sys
from pathlib import Path

import itk


def losses():
    for line in Path(__file__).with_suffix(".txt").read_text().splitlines():
        name, instantiations, *members = line.split()
        for arguments in instantiations.split(","):
            wrapped, label = getattr(itk, name, None), f"itk.{name}"
            if arguments != "-":
                wrapped, label = getattr(wrapped, arguments, None), f"{label}.{arguments}"
            if wrapped is None:
                yield f"{label} is no longer wrapped."
            else:
                yield from (f"{label} has lost {member}." for member in members if not hasattr(wrapped, member))


if __name__ == "__main__":
    sys.exit("\n".join(losses()) or 0)
