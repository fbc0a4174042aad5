"""Drives the Slicer module through ctk-cli, an independent client of Slicer's execution model."""

import json
import re
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import ctk_cli
import dask.array
import itkpat as pat
import numpy as np
import pytest

from conftest import Program
from scan import FLAGS, KEYWORDS, STACK, TRACES, same

PATH = str(Path(Program.path).with_name("PhotoacousticReconstruction"))
MODULE = ctk_cli.CLIModule(PATH)


def run(source, **values):
    """Builds the command as Slicer does: every number and choice is passed, set or not."""
    arguments, options, _ = MODULE.classifyParameters()
    assert set(values) <= {option.name for option in options}
    command = [PATH]
    for option in options:
        value = values.get(option.name, option.default)
        if option.typ == "boolean":
            command += [option.longflag] * bool(value)
        elif value not in (None, ""):
            command += [option.longflag, ",".join(map(str, np.ravel(value)))]
    files = {"inputVolume": source, "outputVolume": "image" + arguments[1].defaultExtension()}
    command += [files[argument.name] for argument in arguments]
    process = ctk_cli.popenCLIExecutable(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    return subprocess.CompletedProcess(command, None, *process.communicate()), process.returncode


def as_volume(frames, interval=1.0, start=0.0):
    """As Slicer hands a volume to a module."""
    sizes = " ".join(map(str, frames.shape[::-1]))
    header = f"NRRD0004\ntype: float\ndimension: 3\nspace: left-posterior-superior\nsizes: {sizes}\nspace directions: ({interval!r},0,0) (0,1,0) (0,0,1)\nkinds: domain domain domain\nendian: little\nencoding: raw\nspace origin: ({start!r},0,0)\n\n"
    Path("volume.nrrd").write_bytes(header.encode() + frames.astype("<f4").tobytes())
    return "volume.nrrd"


def image():
    header, pixels = Path("image.nrrd").read_bytes().split(b"\n\n", 1)
    fields = dict(line.split(": ", 1) for line in header.decode().splitlines() if ": " in line)
    assert fields["dimension"] == "3" and fields["encoding"] == "raw"
    return np.frombuffer(pixels, "<f4").reshape([int(n) for n in fields["sizes"].split()[::-1]]), fields


def test_the_description(itkpat, caplog):
    module = ctk_cli.CLIModule(PATH)
    assert caplog.records == []
    arguments, options, outputs = module.classifyParameters()
    assert [(a.name, a.typ, a.channel) for a in arguments] == [
        ("inputVolume", "image", "input"),
        ("outputVolume", "image", "output"),
    ]
    flags = set(re.findall(r"^ +(--[a-z-]+)", itkpat.call("reconstruct --help").stdout, re.MULTILINE)) - {"--json"}
    assert {option.longflag.replace("_", "-") for option in options} == flags | {"--scan-file"}
    assert all(re.fullmatch(r"\w+", p.name) and p.description and p.label for p in module.parameters())
    assert {"Sampling rate (MHz)", "Sound speed (m/s)", "Ring (mm)"} <= {option.label for option in options}
    assert outputs == [] and len(module) > 5


def test_all_front_ends_give_the_same_image(itkpat):
    expected = itkpat.reconstruct(TRACES, FLAGS)
    done, status = run(as_volume(TRACES[None]), **KEYWORDS)
    assert (status, done.stderr) == (0, "")
    pixels, fields = image()
    assert same(pixels, expected[None])
    assert np.allclose(
        np.array(fields["space origin"].strip("()").split(","), float), (-0.79, -0.63, 0), rtol=0, atol=1e-15
    )
    assert same(pat.reconstruct(TRACES, **KEYWORDS), expected)
    assert same(pat.reconstruct(dask.array.from_array(STACK, chunks=2), **KEYWORDS)[0], expected)

    tags = ET.fromstring(f"<out>{done.stdout}</out>")
    shares = [float(tag.text) for tag in tags.findall("filter-progress")]
    assert (tags[0].tag, tags[-1].tag) == ("filter-start", "filter-end")
    assert len(shares) > 2 and shares == sorted(shares) and shares[-1] == 1


def test_a_volumes_spacing_and_frames(itkpat):
    assert (
        run(as_volume(STACK[..., 4:], 1 / 150, 4 / 150), **KEYWORDS | {"sampling_rate": 0}, method="fbp", invert=True)[
            1
        ]
        == 0
    )
    assert same(image()[0], -pat.reconstruct(STACK[..., 4:], start_time=4 / 150, method="fbp", **KEYWORDS))
    assert run("volume.nrrd", **KEYWORDS, frame=0)[1] == 0
    assert image()[0].shape == (1, 64, 80)


def test_a_scanners_file(itkpat):
    itkpat.run(
        "simulate discs --sphere 10 --detector-count 300 --sampling-rate 10 --sound-speed 1500 --size 16 -o scan.hdf5"
    )
    expected = itkpat.reconstruct("scan.hdf5")
    assert run("scan.hdf5", size=(0, 0, 0), spacing=0)[1] == 0
    assert same(image()[0], expected)
    assert run(as_volume(TRACES[None]), scan_file="scan.hdf5")[1] == 0
    assert same(image()[0], expected)

    def call(*words):
        return subprocess.run([PATH, "--scan_file", "scan.hdf5", "volume.nrrd", *words], capture_output=True)

    assert call().returncode == 2  # a forgotten output does not replace the volume
    assert call("image.nrrd", "--quiet").stdout == b""
    assert json.loads(call("image.nrrd", "--json").stdout)["detectors"] == 300


@pytest.mark.parametrize(
    "wrong",
    [
        {"sound_speed": 1.5},
        {"detector_count": 77},
        {"ring": None},
        {"size": (10**6, 10**6)},
        {"kb": (1, 2)},
        {"method": "best"},
        {"nan": True},
    ],
)
def test_all_front_ends_give_the_same_message(itkpat, wrong):
    np.save("traces.npy", np.where(TRACES > 0.1, np.nan, TRACES) if "nan" in wrong else TRACES)
    keywords = {name: value for name, value in (KEYWORDS | wrong).items() if value is not None and name != "nan"}
    flags = [f"--{name.replace('_', '-')}={','.join(map(str, np.ravel(value)))}" for name, value in keywords.items()]
    from_command = itkpat.call("reconstruct traces.npy -o image.nrrd", *flags)
    done, status = run("traces.npy", **keywords)
    with pytest.raises(ValueError) as raised:
        pat.reconstruct("traces.npy", **keywords)
    said = [from_command.stderr, done.stderr, f"Python: error: {raised.value}\n"]
    assert len({re.sub(r"[\d.]+ .i?B", "memory", text.split(": error: ")[1]) for text in said}) == 1
    assert status == from_command.returncode == 2 and not Path("image.nrrd").exists()
