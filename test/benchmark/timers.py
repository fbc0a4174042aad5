"""The things that the benchmark times. Each is a function that runs once, and gives its seconds and other figures."""

import ctypes
import json
import os
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np

import exact

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / "build/bin"


def kernels():
    """Updates a second, by the name of the loop, from one pass of the C++ benchmark."""
    flags = ["--benchmark_format=json", "--benchmark_min_time=0.3", "--benchmark_filter=plain|AVX2|AVX3$|NEON"]
    output = subprocess.run([BIN / "itkpat-benchmark", *flags], capture_output=True, check=True).stdout
    return {row["name"].replace("AVX3", "AVX-512"): row["updates"] for row in json.loads(output)["benchmarks"]}


def plain_loop(problem):
    """A volume is timed on its eight middle slices, which is kind to the loop's use of the cache."""
    loop = ctypes.CDLL(str(ROOT / "build/test/libPhotoacousticPlainLoop.so")).PlainBackproject
    slices = 8 if problem.dimension == 3 else 1
    size = np.array([problem.side, problem.side, slices], np.intc)
    positions = ((problem.positions + 0.5 * (size - 1) * problem.spacing) / problem.step).astype(np.float32)
    truth = problem.truth[(problem.side - slices) // 2 :][:slices] if slices > 1 else problem.truth[None]

    def run():
        image = np.zeros(size[::-1], np.float32)
        tables, spacing = problem.filtered, ctypes.c_float(problem.spacing / problem.step)
        detectors, samples = map(ctypes.c_size_t, tables.shape)
        start = time.perf_counter()
        loop(positions.ctypes, detectors, tables.ctypes, samples, size.ctypes, spacing, image.ctypes)
        seconds = (time.perf_counter() - start) * problem.truth.size / image.size
        return {"seconds": seconds, "error": exact.error(image / problem.detectors, truth)}

    return run


def program(*words, simd=""):
    """`simd` names a SIMD target in place of the one that it would take."""
    environment = os.environ | ({"PHOTOACOUSTIC_SIMD": simd} if simd else {})

    def run():
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", *map(str, words)], capture_output=True, text=True, env=environment
        )
        seconds = time.perf_counter() - start
        assert done.returncode == 0, done.stderr
        return {"seconds": seconds, "MiB": int(done.stderr.split()[-1]) / 1024}

    return run


def stack_program(problem, frames, threads):
    """The same for a 2D stack that command() has written, by an ITK program."""
    settings = [problem.keywords[key] for key in ("sampling_rate", "sound_speed", "size", "spacing")]
    timed = program(
        BIN / "itkpat-stack", f"{problem.name}-{frames}.npy", f"{problem.name}.csv", *settings, threads, "images.raw"
    )

    def run():
        Path("images.raw").unlink(missing_ok=True)
        figures = timed()
        last = np.fromfile("images.raw", np.float32).reshape(frames, *problem.truth.shape)[-1]
        return figures | {"error": exact.error(last, problem.truth)}

    return run


def command(problem, frames=1, name="itkpat", threads=1, method="galerkin", keep="image", simd="", **settings):
    """The whole of `itkpat reconstruct`, from a file to a file, in the working folder."""
    scan, detectors = Path(f"{problem.name}-{frames}.npy"), Path(f"{problem.name}.csv")
    if not scan.exists():
        np.save(scan, np.stack([problem.traces] * frames) if frames > 1 else problem.traces)
        exact.table(detectors, problem.positions[:, : problem.dimension])
    keywords = problem.keywords | {
        "detectors": detectors,
        "threads": threads,
        "method": method,
        "output": f"{keep}.npy",
    }
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in (keywords | settings).items()]
    timed = program(BIN / name, "reconstruct", scan, *flags, simd=simd)

    def run():
        Path(f"{keep}.npy").unlink(missing_ok=True)
        figures = timed()
        if problem.truth is None:
            return figures
        images = np.load(f"{keep}.npy", mmap_mode="r")
        return figures | {"error": exact.error(images[-1] if frames > 1 else images, problem.truth)}

    return run


def band_limited(method, name="itkpat"):
    """The whole command, with total variation, on discs that narrow-band detectors have heard."""
    setup = (
        "--ring 1 --sampling-rate 125 --sound-speed 1000 --size 100 --spacing 0.0202 --transducer 10,0.8 --threads 1"
    )
    scan = "simulate discs -o discs.npy --truth truth.npy --detector-count 100 --samples 376 --noise 0.05"
    program(BIN / "itkpat", *scan.split(), *setup.split())()
    words = f"reconstruct discs.npy -o image.npy --regularize tv --nonnegative --method {method} {setup}"
    timed = program(BIN / name, *words.split())
    return lambda: timed() | {"error": float(exact.error(np.load("image.npy"), np.load("truth.npy")))}


ITERATIVE_TV = "-o image.npy --method iterative --regularize tv --nonnegative --threads 2"


def arc(phantom, degrees, name):
    """The whole command, for 128 detectors on an arc and 300 x 300 pixels."""
    setup = f"--ring 1 --angle-step {degrees / 128} --sampling-rate 375 --sound-speed 1000 --size 300 --spacing 0.0067"
    scan = f"simulate {phantom} -o arc.npy --truth truth.npy --detector-count 128 --samples 900 --noise 0.05"
    program(BIN / "itkpat", *scan.split(), *setup.split())()
    timed = program(BIN / name, *f"reconstruct arc.npy {ITERATIVE_TV} {setup}".split())
    return lambda: timed() | {"error": float(exact.error(np.load("image.npy"), np.load("truth.npy")))}


def mouse(folder, name):
    """The same for a measured scan. Both programs get traces without their means, and the residual is against those."""
    grid = "--wave sheet --size 333 --spacing 0.075 --center 0,0 --sampling-rate 40 --sound-speed 1468"
    setup = [*grid.split(), "--detectors", folder / "scan.hdf5"]
    with h5py.File(folder / "scan.hdf5") as file:
        traces = file["binary_time_series_data"][:, :, 0, 0].astype(float)
    traces -= traces.mean(axis=1, keepdims=True)
    np.save("mouse.npy", traces)
    timed = program(BIN / name, "reconstruct", "mouse.npy", "--baseline", "none", *ITERATIVE_TV.split(), *setup)
    heard = program(BIN / "itkpat", "simulate", "image.npy", "-o", "heard.npy", "--samples", traces.shape[1], *setup)

    def run():
        figures = timed()
        heard()
        return figures | {"residual": float(exact.error(np.load("heard.npy"), traces))}

    return run
