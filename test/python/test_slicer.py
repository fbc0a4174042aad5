"""Drives the Slicer module through ctk-cli, an independent client of Slicer's execution model."""

import json
import re
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import ctk_cli
import dask.array
import itkpat as pat
import nrrd
import numpy as np
import pytest

import exact
import fullwave
from conftest import Program
from scan import FLAGS, KEYWORDS, STACK, TRACES, same

PATH = str(Path(Program.path).with_name("PhotoacousticReconstruction"))
MODULE = ctk_cli.CLIModule(PATH)


def run(source, **values):
    """Builds the command as Slicer does: every number and choice is passed, set or not."""
    arguments, options, _ = MODULE.classifyParameters()
    assert set(values) <= {option.name for option in options}
    command = [PATH, "--returnparameterfile", "returned.params"]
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
    return placed("volume.nrrd", frames, (interval, 1, 1), (start, 0, 0))


def placed(name, values, steps, origin):
    """As Slicer hands a volume to a module. `steps` are along x, y and z, or a vector for each axis."""
    header = {
        "space": "left-posterior-superior",
        "space directions": np.diag(steps) if np.ndim(steps) == 1 else steps,
        "space origin": np.array(origin, float),
        "kinds": ["domain"] * 3,
        "encoding": "raw",
    }
    nrrd.write(name, values.reshape(-1, *values.shape[-2:]), header, index_order="C")
    return name


def returned():
    """The lines of text that Slicer puts into the form."""
    return dict(line.split(" = ", 1) for line in Path("returned.params").read_text().splitlines())


def warnings_of(source, **values):
    """Expects success. What the form shows must also be on stderr."""
    done, status = run(source, **values)
    assert status == 0, done.stderr
    shown = returned()["warnings"]
    assert all(part in done.stderr for part in shown.split(" | ")) if done.stderr else shown == "none"
    return shown


def refusal_of(source, **values):
    done, status = run(source, **values)
    assert status == 2 and not Path("image.nrrd").exists()
    return done.stderr


def image(name="image.nrrd"):
    header, pixels = Path(name).read_bytes().split(b"\n\n", 1)
    fields = dict(line.split(": ", 1) for line in header.decode().splitlines() if ": " in line)
    assert fields["dimension"] == "3" and fields["encoding"] == "raw"
    return np.frombuffer(pixels, "<f4").reshape([int(n) for n in fields["sizes"].split()[::-1]]), fields


def test_the_description(itkpat, caplog):
    module = ctk_cli.CLIModule(PATH)
    # ctk-cli remarks on every field that is only returned, though Slicer allows those no flag.
    assert [record.getMessage().split()[1] for record in caplog.records] == ["warnings", "summary"]
    arguments, options, outputs = module.classifyParameters()
    assert [(a.name, a.typ, a.channel) for a in arguments] == [
        ("inputVolume", "image", "input"),
        ("outputVolume", "image", "output"),
    ]
    flags = set(re.findall(r"^ +(--[a-z-]+)", itkpat.call("reconstruct --help-all").stdout, re.MULTILINE)) - {"--json"}
    own = {"--scan-file", "--starts-at-pulse", "--body-volume", "--speed-map-volume", "--found-speeds"}
    assert {option.longflag.replace("_", "-") for option in options} == flags | own
    assert all(re.fullmatch(r"\w+", p.name) and p.description and p.label for p in module.parameters())
    assert {"Sampling rate (MHz)", "Sound speed (m/s)", "Ring (mm)"} <= {option.label for option in options}
    assert [output.name for output in outputs] == ["warnings", "summary"]
    assert len(options) == len(flags | own)


def test_the_common_fields_are_on_top_and_the_rest_folded_away():
    groups = ET.fromstring(subprocess.run([PATH, "--xml"], capture_output=True).stdout).findall("parameters")
    folded = [group.get("advanced") == "true" for group in groups]
    assert folded == sorted(folded) and any(folded)
    shown = {name.text for group in groups if not group.get("advanced") for name in group.iter("name")}
    assert shown >= {*KEYWORDS, "wave", "start_time", "body_volume", "find", "found_speeds", "warnings"}
    assert len(shown) < 25


def test_all_front_ends_give_the_same_image(itkpat):
    expected = itkpat.reconstruct(TRACES, FLAGS)
    done, status = run(as_volume(TRACES[None]), **KEYWORDS, wave="2d")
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


def test_a_volume_without_a_wave_model_is_2d_and_asks_for_one(itkpat):
    expected = itkpat.reconstruct(TRACES, FLAGS)
    assert warnings_of(as_volume(TRACES), **KEYWORDS).startswith("Set 'Wave'")
    assert same(image()[0][0], expected) and "wave 2d" in returned()["summary"]
    assert warnings_of("volume.nrrd", **KEYWORDS, wave="sheet") == "none"
    assert same(image()[0][0], itkpat.reconstruct(TRACES, FLAGS, "--wave sheet"))


@pytest.mark.parametrize("wave", ["2d", "sheet"])
def test_a_file_that_kept_its_wave_model_is_not_doubted(itkpat, wave):
    volume = Path(as_volume(TRACES)).read_bytes()
    Path("own.nrrd").write_bytes(volume.replace(b"\n\n", f"\nphotoacoustic_wave:={wave}\n\n".encode(), 1))
    expected = itkpat.reconstruct(TRACES, FLAGS, "--wave", wave)
    for source, fields in [("own.nrrd", {}), ("volume.nrrd", {"scan_file": "own.nrrd"})]:
        assert warnings_of(source, **KEYWORDS, **fields) == "none"
        assert same(image()[0][0], expected)


def test_detectors_around_a_volume_leave_no_doubt_about_the_wave(itkpat):
    traces = exact.waves(exact.GAUSSIANS_3D, exact.sphere(300), 0.04 * np.arange(50), "3d")
    assert "'Wave'" not in warnings_of(as_volume(traces, 0.04 / 1.5), sphere=1, sound_speed=1500, size=12)
    assert "wave 3d" in returned()["summary"]


# The scan from its sixth sample on, and the axes that it may have in Slicer's space.
LATE, INTERVAL, DELAY = TRACES[:, 6:], 1 / 150, 0.04
IN_2D = KEYWORDS | {"wave": "2d"}
ORIENTATIONS = {"plain": np.eye(3), "mirrored": np.diag([-1, -1, 1]), "sagittal": np.roll(np.eye(3), 1, axis=1)}


def centred(frames, orientation="plain"):
    steps = ORIENTATIONS[orientation] * np.array([[INTERVAL], [1], [1]])
    return placed("volume.nrrd", frames, steps, -(np.array(frames.shape[::-1]) - 1) / 2 @ steps)


@pytest.mark.parametrize("orientation", ORIENTATIONS)
def test_a_centred_volume_starts_at_zero(itkpat, orientation):
    assert warnings_of(centred(STACK[:2], orientation), **IN_2D).startswith("Set 'Start time'")
    assert same(image()[0], itkpat.reconstruct(STACK[:2], FLAGS))


def test_the_form_gives_a_centred_volume_its_start_time(itkpat):
    assert warnings_of(centred(LATE[None]), **IN_2D, start_time=DELAY) == "none"
    assert same(image()[0][0], itkpat.reconstruct(LATE, FLAGS, f"--start-time {DELAY}"))


def test_a_start_time_of_zero_can_be_forced(itkpat):
    both = refusal_of(as_volume(TRACES, INTERVAL, 0.3), **IN_2D, starts_at_pulse=True, start_time=0.1)
    assert "'Start time' and 'Starts at the pulse'" in both
    assert warnings_of("volume.nrrd", **IN_2D, starts_at_pulse=True) == "none"
    assert same(image()[0][0], itkpat.reconstruct(TRACES, FLAGS))


def test_a_trigger_in_the_middle_of_the_recording_is_no_centring(itkpat):
    traces, start = np.pad(TRACES, ((0, 0), (299, 0))), -299 * INTERVAL
    assert warnings_of(as_volume(traces, INTERVAL, start), **IN_2D) == "none"
    assert same(image()[0][0], itkpat.reconstruct(traces, FLAGS, f"--start-time={start}"))


@pytest.mark.parametrize(("steps", "origin"), [((INTERVAL, 1, 1), (DELAY, 7, 0)), ((1, 1, 1), (DELAY, 0, 0))])
def test_the_origin_of_a_moved_volume_is_used_and_doubted(itkpat, steps, origin):
    assert "moved or cropped" in warnings_of(placed("volume.nrrd", LATE, steps, origin), **IN_2D)
    assert same(image()[0][0], itkpat.reconstruct(LATE, FLAGS, f"--start-time {DELAY}"))


@pytest.mark.parametrize("per_microsecond", [1e3, 1e-3, 1e-6])
def test_the_sampling_rate_shows_the_unit_of_the_start_time(itkpat, per_microsecond):
    assert warnings_of(as_volume(LATE, INTERVAL * per_microsecond, DELAY * per_microsecond), **IN_2D) == "none"
    assert same(image()[0][0], itkpat.reconstruct(LATE, FLAGS, f"--start-time {DELAY}"))


def test_a_spacing_that_may_be_in_nanoseconds_asks_for_the_rate(itkpat):
    fields = {"ring": 10, "sound_speed": 1500, "size": 16, "wave": "2d"}
    shown = warnings_of(as_volume(TRACES, 2.5), **fields)
    assert shown.startswith("Set 'Sampling rate'") and "400 MHz" in shown
    assert "'Sampling rate'" not in warnings_of("volume.nrrd", **fields, sampling_rate=0.4)
    assert "'Sampling rate'" not in warnings_of(as_volume(TRACES, 0.9), **fields)


@pytest.fixture
def body(itkpat):
    """A scan through a body, and the fields and flags for it. The grid is off centre."""
    scan = fullwave.two_speeds()
    flags = scan.flags(grid=False) + " --size 105 --spacing 0.1 --center 0.2,-0.1"
    np.save("scan.npy", scan.traces)
    words = flags.split()
    return scan, dict(zip((word[2:].replace("-", "_") for word in words[::2]), words[1::2], strict=True)), flags


CORNER = (-5.2, -5.2, 0)  # of the scan's speeds


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_body_and_a_map_are_volumes_of_one_slice(itkpat, body, mirrored):
    scan, fields, flags = body
    expected = itkpat.reconstruct(
        "scan.npy", flags, "--speed-map", placed("a.nrrd", scan.speeds, (0.1, 0.1, 1), CORNER)
    )
    assert exact.error(itkpat.reconstruct("scan.npy", flags), expected) > 0.3
    sign = -1 if mirrored else 1
    speeds, grid = (
        scan.speeds[3:, 2:][::sign, ::sign],
        ((0.1 * sign, 0.1 * sign, 1), (5.2, 5.2, 0) if mirrored else (-5, -4.9, 0)),
    )
    labels = placed("labels.nrrd", np.where(speeds != fullwave.WATER, 7, 0).astype(np.int16), *grid)
    for picked in (
        {"speed_map_volume": placed("map.nrrd", speeds, *grid)},
        {"body_volume": labels, "tissue_speed": 1565},
    ):
        assert "volume'" not in warnings_of("scan.npy", **fields, **picked)
        assert exact.error(image()[0][0], expected) <= (8e-7 if mirrored else 0)


def test_a_picked_volume_that_lost_its_place(itkpat, body):
    scan, fields, _ = body
    bare = placed("map.nrrd", scan.speeds, (1, 1, 1), (0, 0, 0))
    assert "spacing and origin of 'Speed map volume'" in refusal_of("scan.npy", **fields, speed_map_volume=bare)
    assert "'Body volume' and 'Body'" in refusal_of("scan.npy", **fields, body_volume=bare, body="auto")
    printed = placed("map.nrrd", scan.speeds, (0.1, 0.1, 1), (0, 0, 0))
    assert "spacing and origin of 'Speed map volume'" in warnings_of("scan.npy", **fields, speed_map_volume=printed)
    moved = placed("map.nrrd", scan.speeds, (0.1, 0.1, 1), CORNER)
    assert "'Speed map volume' without centring" in warnings_of("scan.npy", **fields, speed_map_volume=moved)


@pytest.mark.parametrize("find", ["map", "tissue", "body"])
def test_found_speeds_are_those_of_focus_and_lie_over_the_image(itkpat, body, find):
    _, fields, flags = body
    itkpat.run("focus scan.npy -o focus.npy --find", find, flags)
    assert run("scan.npy", **fields, find=find, found_speeds="speeds.nrrd")[1] == 0
    (speeds, grid), (pixels, image_grid) = image("speeds.nrrd"), image()
    assert same(speeds[0], np.load("focus.npy")) and speeds.max() > 1550
    assert all(grid[key] == image_grid[key] for key in ("sizes", "space directions", "space origin"))
    assert same(pixels[0], itkpat.reconstruct("scan.npy", flags, "--find", find))
    assert returned()["summary"].startswith("found")


def test_found_speeds_of_a_stack_are_the_first_frames(itkpat, body):
    scan, fields, flags = body
    itkpat.run("focus scan.npy -o focus.npy --find body", flags)
    np.save("stack.npy", [scan.traces, fullwave.uniform().traces])
    found = {"find": "body", "calibrate": "each", "found_speeds": "speeds.nrrd"}
    assert "first sinogram's" in warnings_of("stack.npy", **fields, **found)
    assert same(image("speeds.nrrd")[0], np.load("focus.npy")[None]) and len(image()[0]) == 2


@pytest.mark.parametrize("find", ["", "speed"])
def test_found_speeds_need_a_search_for_them(itkpat, find):
    assert "Add map, tissue or body" in refusal_of(as_volume(TRACES), **IN_2D, find=find, found_speeds="speeds.nrrd")
    assert not Path("speeds.nrrd").exists()
