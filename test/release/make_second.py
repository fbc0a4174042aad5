"""Made the files in stored/second, with the second release, commit 18f0f56, built in BUILD:

    ITKPAT=BUILD/bin/itkpat PYTHONPATH=BUILD/python:.. python make_second.py

Like those of make_stored.py, they are never made again with a later version.
"""

import os
import shutil
import tempfile
from pathlib import Path

import numpy as np
from fronts import CommandLine, Package
from itkpat import _core
from make_stored import slicer_parameters, write_json
from second_cases import JOBS, READ, SEARCHED, SECOND, WRITTEN, write_inputs

from conftest import Program

COMMANDS = ["reconstruct", "simulate", "info", "compare", "basis", "focus", "unmix", "read", "operator"]


class News:
    """Keeps the stored reports short: a job holds only what the last job that said it said otherwise."""

    def __init__(self):
        self.last = {}

    def of(self, kind, report, always=()):
        last = self.last.setdefault(kind, {})
        news = {key: value for key, value in report.items() if key in always or last.get(key, ...) != value}
        last |= report
        return {key: "" if key in ("summary", "geometry_file") else value for key, value in news.items()}


def store_files():
    inputs = set(Path().iterdir())
    for command in WRITTEN + SEARCHED:
        Program().run(command)
    for path in set(Path().iterdir()) - inputs:
        shutil.copy(path, SECOND)


def store_results():
    command, package, news = CommandLine(), Package(), News()
    arrays, reports = {}, {}
    for name, job in JOBS.items():
        result, _ = (getattr(front, job.verb)(job.source, **job.keywords) for front in (command, package))
        reports[f"command {name}"] = news.of(job.verb, command.said, job.margins)
        reports[f"package {name}"] = news.of(f"package {job.verb}", package.said, job.margins)
        if isinstance(result, np.ndarray):
            arrays[name] = result
            reports[f"labels {name}"] = news.of(f"labels {job.verb}", package.labels)
    for name, keywords in READ.items():
        package.read(name, **keywords)
        reports[f"read {name}"] = news.of("read", package.said)
        reports[f"read labels {name}"] = package.labels
    np.savez_compressed(SECOND / "results.npz", **arrays)
    write_json("second/reports.json", reports)


def store_options():
    """A line for each option: its name, the commands that take it, and its words if it is a choice."""
    users = {}
    for command in COMMANDS:
        for option in _core.options(command):
            users.setdefault((option.name, option.value), []).append(command)
    lines = [f"{name} {','.join(commands)} {value or '-'}\n" for (name, value), commands in users.items()]
    (SECOND / "options.txt").write_text("".join(lines))
    write_json("second/slicer.json", slicer_parameters(Program.path))


if __name__ == "__main__":
    SECOND.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        write_inputs()
        store_files()
        store_results()
        store_options()
