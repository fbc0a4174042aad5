"""Times the loops, whole commands and other programs, and compares them. See docs/speed.md."""

import argparse
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

import h5py
import numpy as np

import exact
import fullwave
import scanfiles
import timers
from problems import PLANE, RING, SHEET, SPHERE, Flat, Problem

FEW_FRAMES = 3  # too few to be backprojected together, so each costs one application


class Rows:
    """Writes one JSON object a line, and the same as text."""

    def __init__(self, file):
        self.file = file
        information = Path("/proc/cpuinfo").read_text() if sys.platform == "linux" else ""
        named = re.search(r"model name\s*: (.*)", information)
        self.processor = named[1] if named else platform.processor()
        self.has_avx512 = "avx512bw" in information
        print(f"{self.processor}, {os.cpu_count()} cores. Medians, with the least and the most.")

    def write(self, name, text, **fields):
        print(json.dumps({"name": name, **fields, "processor": self.processor}), file=self.file, flush=True)
        print(f"{name:66}{text}", flush=True)

    def add(self, name, values, unit, **figures):
        text = f"{median(values):8.3g} {unit} ({min(values):.3g} to {max(values):.3g})"
        text += "".join(f", {key} {value:.3g}" for key, value in figures.items())
        self.write(name, text, unit=unit, median=median(values), values=values, **figures)

    def ratio(self, name, numerators, denominators):
        self.add(name, [above / below for above, below in zip(numerators, denominators, strict=True)], "x")

    def rounds(self, cases, repeats):
        """Runs all cases in turn, again and again, so that a ratio compares runs under like load."""
        runs = defaultdict(lambda: defaultdict(list))
        for _ in range(repeats):
            for name, run in cases.items():
                for key, value in run().items():
                    runs[name][key].append(value)
        for name, run in runs.items():
            self.add(name, run["seconds"], "s", **{key: max(run[key]) for key in run if key != "seconds"})
        return runs


def kernels(rows, repeats):
    passes = [timers.kernels() for _ in range(repeats)]
    rates = {name: [one[name] / 1e9 for one in passes] for name in passes[0]}
    for name, rate in rates.items():
        rows.add(name, rate, "1e9 updates/s")
    for name, rate in rates.items():
        kind, dimension, *_ = name.split("/")
        if kind != "plain":
            base = f"plain/{dimension}" if kind == "backproject" else name.replace(kind, "backproject")
            rows.ratio(f"{name} over {base}", rate, rates[base])


def commands(rows, repeats):
    targets = {"": ""} | ({", AVX2": "AVX2"} if rows.has_avx512 else {})
    rows.rounds({"itkpat --help": timers.program(timers.BIN / "itkpat", "--help")}, 5 * repeats)
    for problem, frames in (RING, 24), (SPHERE, 8):
        name = problem.name
        cases = {f"{name}: plain loop": timers.plain_loop(problem)}
        for label, target in targets.items():
            cases[f"{name}: Galerkin{label}"] = timers.command(problem, simd=target)
            for count in FEW_FRAMES, frames:
                cases[f"{name}: Galerkin{label}, {count} frames"] = timers.command(problem, count, simd=target)
        cases[f"{name}: Galerkin, 2 threads"] = timers.command(problem, threads=2)
        seconds = {key.split(": ")[1]: run["seconds"] for key, run in rows.rounds(cases, repeats).items()}
        for ours in (f"Galerkin{label}" for label in targets):
            alone, further = (
                (np.array(seconds[f"{ours}, {count} frames"]) - seconds[ours]) / (count - 1)
                for count in (FEW_FRAMES, frames)
            )
            rows.add(f"{name}: {ours}, set-up", list(seconds[ours] - alone), "s")
            rows.add(f"{name}: {ours}, application", list(alone), "s")
            rows.add(f"{name}: {ours}, further frame of {frames}", list(further), "s")
            rows.ratio(f"{name}: speed of {ours} over the plain loop", seconds["plain loop"], seconds[ours])
            rows.ratio(f"{name}: speed of {ours} over the plain loop, further frames", seconds["plain loop"], further)
        rows.ratio(f"{name}: speed of 2 threads over 1", seconds["Galerkin"], seconds["Galerkin, 2 threads"])


def projectors(rows, repeats):
    """The two projectors and the choice between them, on lines and planes from small to large."""
    lines = [
        Flat(f"line of {count} to {side}^2", "sheet", side, count, 4 * side, 1.68)
        for side, count in ((128, 64), (512, 128), (512, 512), (1024, 1024))
    ]
    planes = [
        Flat(f"plane of {count}^2 to {side}^3", "3d", side, count**2, 2 * side, 1.68)
        for side, count in ((24, 16), (48, 16), (48, 48), (96, 24))
    ]
    for problem in *lines, *planes, PLANE:
        cases = {
            f"{problem.name}: {projector}": timers.command(problem, threads=2, projector=projector, keep=projector)
            for projector in ("radial", "fourier", "auto")
        }
        radial, fourier, auto = (
            run["seconds"] for run in rows.rounds(cases, min(repeats, 2) if problem is PLANE else repeats).values()
        )
        rows.ratio(f"{problem.name}: speed of fourier over radial", radial, fourier)
        rows.ratio(f"{problem.name}: time of auto over the faster", auto, min(radial, fourier, key=median))
        apart = exact.error(np.load("fourier.npy"), np.load("radial.npy"))
        rows.add(f"{problem.name}: distance between their images", [float(apart)], "")

    large = Flat("plane of 512^2", "3d", 512, 512**2, 256, 0.42, zoom=4)
    large.truth = None  # it would take gigabytes
    (run,) = rows.rounds(
        {large.name: timers.command(large, threads=2, size="512,512,192", center="0,0,-0.35")}, 1
    ).values()
    rows.ratio(f"{large.name}: memory over that of its data", run["MiB"], [large.traces.nbytes / 2**20])


def direct(rows, repeats):
    """What Galerkin costs beyond the backprojection."""
    for problem, frames in (RING, 24), (SPHERE, 1):
        name = f"{problem.name}: {frames} frame(s)"
        cases = {f"{name}, {method}": timers.command(problem, frames, method=method) for method in ("galerkin", "fbp")}
        galerkin, fbp = (run["seconds"] for run in rows.rounds(cases, repeats).values())
        rows.ratio(f"{name}: time of Galerkin over FBP", galerkin, fbp)


def stacks(rows, repeats):
    for threads in 1, 2:
        name = f"{RING.name}: 24 frames, {threads} thread(s)"
        cases = {
            f"{name}, command": timers.command(RING, 24, threads=threads),
            f"{name}, public filter": timers.stack_program(RING, 24, threads),
        }
        command, program = (run["seconds"] for run in rows.rounds(cases, repeats).values())
        rows.ratio(f"{name}: time of the filter over the command", program, command)


def streams(rows, repeats):
    """Ten times the frames, in each kind of file that streams."""

    def bare(name, stack):
        np.save(name + ".npy", stack)
        return name + ".npy"

    def chunked(name, stack):
        with h5py.File(name + ".h5", "w") as file:
            file.create_dataset("traces", data=stack, compression="gzip", compression_opts=1, chunks=True)
        return name + ".h5"

    writers = {
        ".npy": bare,
        ".npy with frames last": lambda name, stack: bare(name, np.ascontiguousarray(stack[:, 0].transpose(1, 2, 0))),
        "HDF5 in gzip chunks": chunked,
        "IPASC": lambda name, stack: scanfiles.ipasc(name + ".hdf5", stack.transpose(2, 3, 1, 0)),
        "PATATO": lambda name, stack: scanfiles.patato(name + ".hdf5", stack, [700]),
        "MSOT": lambda name, stack: scanfiles.msot(name, stack, [700]),
    }
    frame = scanfiles.counts(np.ones((1, 1)))
    flags = f"--ring 15 --detector-count 160 --sampling-rate 20 --sound-speed 1500 --wave sheet {scanfiles.GRID}"
    for label, write in writers.items():
        cases = {
            f"{label}: {frames} frames": timers.program(
                timers.BIN / "itkpat",
                "reconstruct",
                write(f"frames-{frames}", np.repeat(frame, frames, 0)),
                *flags.split(),
                "-o",
                "image.npy",
            )
            for frames in (100, 1000)
        }
        few, many = rows.rounds(cases, min(repeats, 3)).values()
        rows.ratio(f"{label}: growth of time", many["seconds"], few["seconds"])
        rows.ratio(f"{label}: growth of memory", many["MiB"], few["MiB"])


def regions(rows, repeats):
    """The iterative method on a grid that holds the object, and on its middle."""
    whole = replace(SHEET, name="whole")
    share = 4
    region = replace(SHEET, name="region", side=SHEET.side // share, width=SHEET.width / share)
    for label, settings in ("least squares", {}), ("tv", {"regularize": "tv"}):
        cases = {
            f"{SHEET.name}: iterative {label}, {problem.name}": timers.command(problem, method="iterative", **settings)
            for problem in (region, whole)
        }
        part, full = (run["seconds"] for run in rows.rounds(cases, repeats).values())
        rows.ratio(f"{SHEET.name}: iterative {label}, time of the region over the whole", part, full)


def transducers(rows, repeats):
    """What a response costs Galerkin, on a scan of the measured mouse's size; and what it saves with a penalty."""
    scan = Problem("slice", "sheet", 333, 256, 2030, 1.9, width=0.62)
    lags = np.arange(scan.samples) - scan.samples // 2
    # The traces have not passed through it, so only the time means anything.
    np.save("response.npy", np.exp(-((lags / 4) ** 2)) * np.cos(0.7 * lags + 0.5))
    for frames in 2, 24:
        name = f"{scan.name}: Galerkin, {frames} frames"
        cases = {
            f"{name}, with a response": timers.command(scan, frames, impulse_response="response.npy"),
            name: timers.command(scan, frames),
        }
        undone, ignored = (run["seconds"] for run in rows.rounds(cases, repeats).values())
        rows.ratio(f"{name}: time with the response over without", undone, ignored)

    cases = {f"band-limited discs: {method}": timers.band_limited(method) for method in ("galerkin", "iterative")}
    direct, iterative = (run["seconds"] for run in rows.rounds(cases, repeats).values())
    rows.ratio("band-limited discs: time of Galerkin over the iterative method", direct, iterative)


def media(rows, repeats):
    """What a known medium costs a frame, and what finding one costs beside a plain image."""
    for problem, frames in (RING, 1), (RING, 24), (SPHERE, 1):
        # The traces have not passed through it, so only the time means anything.
        distance = np.linalg.norm(exact.coordinates((problem.side,) * problem.dimension, problem.spacing), axis=0)
        np.save(f"{problem.name}-map.npy", np.where(distance < 0.5, 1550, 1500).astype(np.float32))
        name = f"{problem.name}: Galerkin, {frames} frame(s)"
        cases = {
            f"{name}, through a map": timers.command(problem, frames, speed_map=f"{problem.name}-map.npy"),
            name: timers.command(problem, frames),
        }
        through, uniform = (run["seconds"] for run in rows.rounds(cases, repeats).values())
        rows.ratio(f"{name}: time through a map over a uniform medium", through, uniform)

    scan = fullwave.mouse_sized()
    np.save("body.npy", scan.traces)
    scans = {"a body with organs": ["body.npy", *scan.flags().split()]}
    if "PHOTOACOUSTIC_DATA" in os.environ:
        folder = Path(os.environ["PHOTOACOUSTIC_DATA"], "tissue")
        flags = [
            "--sampling-rate",
            "20",
            "--size",
            "301",
            "--spacing",
            "0.08",
            "--center",
            "0,0",
            "--sound-speed",
            "1507",
        ]
        scans["tissue/organs"] = [folder / "organs.npy", "--detectors", folder / "detectors.csv", *flags]
    for name, words in scans.items():
        plain = [timers.BIN / "itkpat", "reconstruct", *words, "-o", "image.npy"]
        cases = {f"{name}: map found": timers.program(*plain, "--speed-map=auto"), name: timers.program(*plain)}
        found, uniform = (run["seconds"] for run in rows.rounds(cases, repeats).values())
        rows.ratio(f"{name}: time of --speed-map auto over a plain image", found, uniform)


def versions(rows, repeats, other):
    """This build against another itkpat, such as that of the last release."""
    for problem, frames, method in [
        (RING, 1, "galerkin"),
        (RING, 1, "fbp"),
        (RING, 24, "galerkin"),
        (SHEET, 1, "iterative"),
        (SPHERE, 1, "galerkin"),
    ]:
        name = f"{problem.name}: {method}, {frames} frame(s)"
        cases = {
            f"{name}, {label}": timers.command(problem, frames, program, 2, method)
            for label, program in (("this", "itkpat"), ("other", other))
        }
        this, that = (run["seconds"] for run in rows.rounds(cases, repeats).values())
        rows.ratio(f"{name}: time of this build over the other", this, that)
    scans = {
        f"{phantom} on {arc} degrees": partial(timers.arc, phantom, arc)
        for phantom, arc in (("discs", 180), ("vessels", 180), ("discs", 120))
    }
    if "PHOTOACOUSTIC_DATA" in os.environ:
        scans["the mouse"] = partial(timers.mouse, Path(os.environ["PHOTOACOUSTIC_DATA"], "msot-mouse"))
    for name, scan in scans.items():
        cases = {f"{name}: iterative TV, this": scan("itkpat"), f"{name}: iterative TV, other": scan(other)}
        this, that = (run["seconds"] for run in rows.rounds(cases, min(repeats, 3)).values())
        rows.ratio(f"{name}: iterative TV, speed of this build over the other", that, this)
    cases = {
        "band-limited discs: galerkin, this": timers.band_limited("galerkin"),
        "band-limited discs: iterative, other": timers.band_limited("iterative", other),
    }
    this, that = (run["seconds"] for run in rows.rounds(cases, repeats).values())
    rows.ratio("band-limited discs: time of this Galerkin over the other's iterative method", this, that)


def scaling(rows, repeats):
    for base in replace(RING, name="2D", wave="sheet"), Problem("3D", "3d", 64, 1024, 512, 2.1):
        side = round(base.side * 10 ** (1 / base.dimension))
        larger = {
            "detectors": {"detectors": 10 * base.detectors},
            "samples": {"samples": 10 * base.samples},
            "points": {"side": side, "zoom": side / base.side},
        }
        cases = {f"{base.name}: base": timers.command(base), f"{base.name}: 10 x frames": timers.command(base, 10)}
        for what, fields in larger.items():
            cases[f"{base.name}: 10 x {what}"] = timers.command(replace(base, name=f"{base.name}-{what}", **fields))
        (_, first), *others = rows.rounds(cases, repeats).items()
        for name, run in others:
            rows.ratio(f"{name}, growth of time", run["seconds"], first["seconds"])
            rows.ratio(f"{name}, growth of memory", run["MiB"], first["MiB"])


def peers(rows, repeats):
    def totals(program, problem):
        words = [sys.executable, "-B", Path(__file__).with_name("peers.py"), program, problem, str(min(repeats, 3))]
        done = subprocess.run(words, capture_output=True, text=True)
        if done.returncode != 0:
            reason = done.stderr.strip().splitlines()[-1] if done.returncode > 0 else f"signal {-done.returncode}"
            rows.write(f"{problem}: {program}", f"did not run: {reason}", failure=reason)
            return None
        result = json.loads(done.stdout.splitlines()[-1])
        seconds = [sum(pair) for pair in zip(result["set-up"], result["application"], strict=True)]
        rows.add(f"{problem}: {program}", seconds, "s", error=result["error"])
        if median(result["set-up"]) > 0.01 * median(seconds):  # the others plan within each call
            rows.add(f"{problem}: {program}, set-up alone", result["set-up"], "s")
        return seconds

    for peer, problem in ("patato_backprojection", "ring"), ("patato_model", "sheet"), ("gapat", "sphere"):
        ours, theirs = totals("itkpat", problem), totals(peer, problem)
        if ours and theirs:
            rows.ratio(f"{problem}: speed of itkpat over {peer}", theirs, ours)
    if theirs := totals("kwave_plane", "plane"):
        (ours,) = rows.rounds({"plane: the whole command": timers.command(PLANE, threads=2)}, len(theirs)).values()
        rows.ratio("plane: speed of the whole command over kwave_plane", theirs, ours["seconds"])


def main():
    parts = {
        part.__name__: part
        for part in (
            kernels,
            commands,
            direct,
            projectors,
            stacks,
            streams,
            regions,
            transducers,
            media,
            scaling,
            peers,
        )
    }
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("--only", nargs="*", choices=parts, default=list(parts))
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--output", type=Path, default=timers.ROOT / "build/benchmark.jsonl")
    parser.add_argument("--against", type=lambda name: Path(name).resolve(), help="another itkpat to compare with")
    arguments = parser.parse_args()
    with arguments.output.open("w") as file, tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        rows = Rows(file)
        for name in arguments.only:
            parts[name](rows, arguments.repeats)
        if arguments.against:
            versions(rows, arguments.repeats, arguments.against)
    print(f"The rows are in {arguments.output}.")


if __name__ == "__main__":
    main()
