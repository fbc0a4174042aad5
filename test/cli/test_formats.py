"""One sinogram and one table of detectors, saved in every form by other programs, give one image."""

import gzip
import struct
from pathlib import Path

import h5py
import numpy as np
import pacfish
import pytest
from PIL import Image
from scipy import io

import exact
from exact import GAUSSIANS, ROUNDING, error

POSITIONS = np.round(exact.ring(24, 10, start=10) + [1, -2], 7)
DATA = np.round(
    1000 * exact.waves([(10 * x, 10 * y, 10 * s, a) for x, y, s, a in GAUSSIANS], POSITIONS, np.arange(90) * 0.3)
)
GRID = "--size 20,16 --spacing 0.8 --center 1,-1"
PHYSICS = "--sampling-rate 5 --sound-speed 1500"
FLAGS = f"--detectors detectors.csv {PHYSICS} {GRID}"


@pytest.fixture
def same(itkpat):
    exact.table("detectors.csv", POSITIONS)
    clean = itkpat.reconstruct(DATA, FLAGS)

    def check(*words, scale=1):
        assert error(itkpat.reconstruct(*words), scale * clean) < ROUNDING, words

    check.clean = clean
    return check


def rows(values, separator=",", decimal="."):
    return [separator.join(f"{value:.12g}".replace(".", decimal) for value in row) for row in values]


def spellings(values, header):
    """Each is the bytes of a file."""
    plain = rows(values)
    yield "\n".join(plain).encode()
    for separator, decimal in [(";", "."), (";", ","), ("\t", ","), (" ", ","), ("   ", "."), (", ", ".")]:
        yield "\n".join([separator.join(header), *rows(values, separator, decimal)]).encode()
    titled = "\r\n".join(
        ["Größe 2, März", "", ",".join(header).upper(), *plain[:2], "# a remark", ",,", *plain[2:], "", ""]
    )
    for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]:
        yield titled.encode(encoding)
    yield "\r".join(line + "," for line in plain).encode()
    yield "\n".join('"' + line.replace(";", '","') + '"' for line in rows(values, ";", ",")).encode()
    yield (
        "\n".join(["," + ",".join(header), *(f"{n},{line}" for n, line in enumerate(plain))])
        .replace("-", "\u2212")
        .encode()
    )


def test_text(itkpat, same):
    for values in [DATA / 4, DATA.T / 4]:
        for content in spellings(values, [f"c{n}" for n in range(values.shape[1])]):
            Path("é ü.TXT").write_bytes(content)
            same(Path("é ü.TXT"), FLAGS, scale=0.25)
    exact.table("timed.csv", np.c_[np.arange(90) / 5, DATA.T], "time (us)," + ",".join(f"ch{n}" for n in range(24)))
    same("timed.csv", FLAGS)
    for values in [DATA + np.arange(24)[:, None], DATA.T + np.arange(24)]:  # rising offsets are no numbering
        assert itkpat.run("info", exact.table("offsets.csv", values), FLAGS)["samples"] == 90


def test_columns_of_times(itkpat, same):
    names, times = [f"ch{n}" for n in range(24)], np.arange(90) / 5
    for header, values in [
        (["", "time", *names], np.c_[np.arange(90), times, DATA.T]),
        ([*names, "Time"], np.c_[DATA.T, times]),
        (["t", *names], np.c_[np.round(times / 8, 2), DATA.T]),
        (["sample", *names], np.c_[np.arange(1, 91), DATA.T]),
    ]:
        same(exact.table("timed.csv", values, ",".join(header)), FLAGS)
    late = itkpat.reconstruct(DATA[:, 6:], FLAGS, "--start-time 1.2")
    for header, values, flags in [
        ("time", np.c_[times, DATA.T][6:], FLAGS),
        ("Time (ns)", np.c_[1e3 * times, DATA.T][6:], FLAGS.replace("--sampling-rate 5", "")),
        (None, np.r_[times[None], DATA][:, 6:], FLAGS),
    ]:
        exact.table("late.csv", values, ",".join([header, *names]) if header else "")
        assert error(itkpat.reconstruct("late.csv", flags), late) < ROUNDING


def test_doubts_about_rows_are_told(itkpat, same):
    Path("gap.csv").write_text("\n".join([*rows(DATA[:5]), "," * 89, *rows(DATA[6:])]))
    assert "Line 6" in itkpat.run("info gap.csv")["warnings"][0]
    header = ",".join(["time", *(f"ch{23 - n}" for n in range(24)), "remark"])
    lines = [line + ",checked" for line in rows(np.c_[np.arange(90), DATA.T])]
    Path("turned.csv").write_text("\n".join([header, *lines]))
    same("turned.csv", FLAGS)
    assert "'ch22' follows 'ch23'" in itkpat.results["warnings"][0]
    Path("turned.csv").write_text("\n".join([header, "nan" + lines[0][1:], *lines[1:]]))
    itkpat.refuses("info turned.csv", saying="Line 2, column 1")
    exact.table("detectors.csv", np.c_[np.roll(np.arange(24), 3), POSITIONS], "channel,x,y")
    same(DATA, FLAGS)
    assert "'channel'" in itkpat.results["warnings"][0]


def test_calibrated_positions_stay_in_their_plane(itkpat, same):
    exact.table("detectors.csv", np.insert(POSITIONS, 1, np.random.default_rng(1).normal(0, 0.01, 24), axis=1))
    same(DATA, FLAGS)
    assert "ring of radius 10 mm" in itkpat.run("info input.npy --wave 3d", FLAGS)["geometry"]


def test_time_first_in_a_stack(itkpat, same):
    ring = f"--ring 10 --start-angle 10 {PHYSICS} --size 20,16 --spacing 0.8 --center 0,1 --time-axis first"
    same(np.stack([DATA.T] * 3, axis=-1), ring, scale=np.ones((3, 1, 1)))
    same(np.stack([DATA.T] * 3), ring, "--frame 0 --frame 2", scale=np.ones((2, 1, 1)))
    assert np.load("output.npy").shape == (2, 16, 20)
    same(np.stack([DATA.T] * 20, axis=-1), ring, scale=np.ones((20, 1, 1)))


def test_our_own_files_come_back(itkpat):
    flags = f"--ring 10 {PHYSICS} {GRID}"
    itkpat.run("simulate discs --wave sheet --detector-count 24 -o a.nrrd -o a.mha -o a.hdf5", flags)
    expected = itkpat.reconstruct("a.hdf5 -o image.vti -o image.nrrd", GRID)
    for name in ["a.nrrd", "a.mha"]:
        assert error(itkpat.reconstruct(name, flags), expected) < ROUNDING
    assert itkpat.run("compare image.vti image.nrrd")["relative_l2"] == 0 and "warnings" not in itkpat.results
    whole = Path("image.vti").read_text()
    for damaged in [whole[:-300], whole.replace("0 19 0 15", "0 19 0 99"), "<VTKFile/>", "x"]:
        Path("image.vti").write_text(damaged)
        itkpat.refuses("compare image.vti image.nrrd", saying="damaged")


def test_detector_tables(same):
    for content in spellings(POSITIONS, ["x", "y"]):
        Path("detectors.csv").write_bytes(content)
        same(DATA, FLAGS)
    zeros = np.zeros(24)
    for header, values, more in [
        ("x (m),y (m)", POSITIONS / 1e3, ""),
        ("Y [µm],X_cm", POSITIONS[:, ::-1] * [1e3, 0.1], ""),
        ("xcm,ycm", POSITIONS / 10, ""),
        (",0,1", np.c_[np.arange(24), POSITIONS], ""),
        ("x,y\nm,m", POSITIONS / 1e3, ""),
        ("# units: m", POSITIONS / 1e3, ""),
        ("x,y,z", np.c_[POSITIONS[:, 0], zeros + 900, POSITIONS[:, 1]], ""),
        ("", POSITIONS.T, ""),
        ("", np.c_[POSITIONS, zeros].T / 1e3, "--detector-unit m"),
    ]:
        Path("detectors.csv").write_text("\n".join([header, *rows(values)]), encoding="utf-8")
        same(DATA, FLAGS, more)
    io.savemat("both.mat", {"mask": POSITIONS.T, "traces": DATA})
    same("both.mat --detectors both.mat", PHYSICS, GRID)
    for unit in ["cm", np.bytes_("cm")]:
        with h5py.File("positions.h5", "w") as file:
            file.create_dataset("xy", data=POSITIONS / 10).attrs["units"] = unit
        same(DATA, "--detectors positions.h5", PHYSICS, GRID)


def test_numpy_and_raw(same):
    for kind in ["<f2", ">f4", "<f8", ">i2", "<i4", ">i8", np.longdouble]:
        same(DATA.astype(kind), FLAGS)
    same(np.asfortranarray((DATA + 30000).astype("u2")), FLAGS)
    same(DATA.T, FLAGS)
    same(DATA[:, :, None], FLAGS)
    Path("scan.bin").write_bytes(b"header" + DATA.astype(">i2").tobytes())
    same("scan.bin --raw-type int16be --raw-shape 24,90 --raw-offset 6", FLAGS)


def test_hdf5_and_matlab(itkpat, same):
    others = {"positions": POSITIONS, "time": np.arange(90.0), "picture": np.ones((50, 50))}
    for compressed in [False, True]:
        io.savemat(
            "scan.MAT",
            {"run": {"raw": {"p": DATA.astype("i2")}, "name": "x", **others}},
            do_compression=compressed,
            appendmat=False,
        )
        same("scan.MAT", FLAGS)
    same("scan.MAT --dataset run.raw.p", FLAGS)
    for name, block in [("scan.h5", 0), ("v73.mat", 512)]:
        with h5py.File(name, "w", userblock_size=block) as file:
            file.create_dataset("a/b", data=DATA.T if block else DATA, compression="gzip", shuffle=True)
            file.update(others)
        if block:
            with open(name, "r+b") as file:
                file.write(b"MATLAB 7.3 MAT-file")
        same(name, FLAGS)
        assert itkpat.results["time_axis"] == "last"
    io.savemat("two.mat", {"first": DATA, "second": 2 * DATA})
    itkpat.refuses("reconstruct two.mat -o x.npy", FLAGS, saying=["--dataset", "first (24 x 90)", "second"])


def test_image_formats(same):
    pixels = DATA.astype(">f4").tobytes()
    header = "NRRD0004\ntype: float\ndimension: 2\nsizes: 90 24\nspacings: 0.2 1\nendian: big\nencoding: {}\n\n"
    Path("a.nrrd").write_bytes(header.format("raw").encode() + pixels)
    Path("b.NRRD").write_bytes(header.format("gzip").encode() + gzip.compress(pixels))
    meta = "NDims = 2\nBinaryData = True\nBinaryDataByteOrderMSB = True\nElementSpacing = 0.2 1\nDimSize = 90 24\nElementType = MET_FLOAT\n"
    Path("c.MHA").write_bytes(f"{meta}ElementDataFile = LOCAL\n".encode() + pixels)
    nifti = struct.pack(
        "<i36x8h14x2h2x8ff232x4s4x", 348, 2, 90, 24, 1, 1, 1, 1, 1, 16, 32, 1, 0.2, 1, 1, 1, 1, 1, 1, 352, b"n+1"
    )
    Path("d.NII").write_bytes(nifti + DATA.astype("<f4").tobytes())
    Path("e.nrrd").write_bytes(header.format("raw").replace("0.2 1", '200 1\nunits: "ns" ""').encode() + pixels)
    for name in ["a.nrrd", "b.NRRD", "c.MHA", "d.NII", "e.nrrd"]:
        same(name, "--detectors detectors.csv --sound-speed 1500", GRID)


@pytest.mark.parametrize(
    "fields, padding",
    [("byteskip: 8\n", b"12345678"), ("Line Skip: 1\n", b"a line\n"), ("encoding:=mine\n", b"")],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_nrrd_spellings(itkpat, same, fields, padding, newline):
    header = f"NRRD0004\ntype: short\ndimension: 2\nsizes: 90 24\nendian: little\n{fields}encoding: raw\n"
    data = DATA.astype("<i2")
    data[0, 0] = 0x0A0A  # two line ends
    expected = itkpat.reconstruct(data, FLAGS)
    Path("a.nrrd").write_bytes((header + "\n").replace("\n", newline).encode() + padding + data.tobytes())
    assert np.array_equal(itkpat.reconstruct("a.nrrd", FLAGS), expected)
    Path("b.nhdr").write_bytes((header + "datafile: b.raw\n").replace("\n", newline).encode())
    Path("b.raw").write_bytes(padding + data.tobytes())
    assert np.array_equal(itkpat.reconstruct("b.nhdr", FLAGS), expected)
    itkpat.refuses("reconstruct b.nhdr -q -o b.mhd --baseline none", FLAGS, saying="overwrite the input")


def test_a_pictures_print_size_is_no_sampling_rate(itkpat, same):
    Image.fromarray(DATA.astype("f4")).save("scan.tif", dpi=(72, 72))
    same("scan.tif", FLAGS)
    itkpat.refuses("reconstruct scan.tif --detectors detectors.csv --sound-speed 1500 -o x.npy", saying="sampling rate")


def test_a_png_source_has_y_upward(itkpat):
    source = np.round(100 * np.abs(exact.image(GAUSSIANS, (31, 25), 0.05)))
    Image.fromarray(source[::-1].astype("u1")).save("source.png")
    flags = "--ring 1 --detector-count 20 --sampling-rate 60 --sound-speed 1500 --spacing 0.05"
    assert np.array_equal(itkpat.simulate("source.png", flags), itkpat.simulate(source, flags))
    assert itkpat.run("compare source.png input.npy")["relative_l2"] == 0


def test_one_frame_of_several_wavelengths(same):
    stack = np.stack([DATA, 2 * DATA, 3 * DATA])[None]
    for stored in [stack, stack.transpose(2, 3, 1, 0)]:
        same(stored, FLAGS, "--frame 0 --wavelength 2", scale=3)


def write_ipasc(name, data, positions, names="{:010d}", **fields):
    with h5py.File(name, "w") as file:
        file["binary_time_series_data"] = data
        file.update(
            {
                f"meta_data/{key}": value
                for key, value in {"ad_sampling_rate": 5e6, "speed_of_sound": 1500.0, "sizes": [1, 2], **fields}.items()
            }
        )
        for index, position in enumerate(positions):
            file[f"meta_data_device/detectors/{names.format(index)}/detector_position"] = position / 1e3
    return name


def test_ipasc_quirks(itkpat, same):
    flat = np.c_[POSITIONS, np.zeros(24)]
    same(write_ipasc("a.hdf5", DATA, flat, "detection_element_{}", acquisition_wavelengths="None"), GRID)
    same(
        write_ipasc(
            "b.hdf5",
            DATA.T[None, None],
            flat[:, None],
            ad_sampling_rate=[[5e6]],
            speed_of_sound=np.full((3, 4, 5), 1500),
        ),
        GRID,
    )
    same(write_ipasc("named.hdf5", DATA, flat, "det{}_ring1"), GRID)
    same(write_ipasc("c.hdf5", DATA[:, :, None], flat[:, [0, 2, 1]], speed_of_sound="None"), GRID, "--sound-speed 1500")
    same(write_ipasc("d.hdf5", DATA, flat[:, [2, 0, 1]] + [300, 2000, -900]), GRID, "--center 2001,-901")
    same(write_ipasc("e.hdf5", DATA, flat @ [[1, 0, 0], [0, 0.8, 0.6], [0, 0, 0]]), GRID)
    itkpat.refuses(
        "reconstruct", write_ipasc("f.hdf5", DATA, flat[:23]), "-o x.npy", saying=["23 detectors", "24 x 90"]
    )

    scales = np.arange(1, 39).reshape(19, 2)
    write_ipasc("stack.hdf5", DATA[:, :, None, None] * scales.T, flat)
    assert error(itkpat.reconstruct("stack.hdf5", GRID), scales[:, :, None, None] * same.clean) < ROUNDING
    assert (
        error(
            itkpat.reconstruct("stack.hdf5 --frame 17,2 --wavelength 1", GRID),
            scales[[17, 2], 1, None, None] * same.clean,
        )
        < ROUNDING
    )


def test_a_field_of_view_in_the_detectors_plane(itkpat, same):
    upright = write_ipasc("a.hdf5", DATA, np.insert(POSITIONS, 1, 5, axis=1))
    same(upright, "--spacing 0.8 --field-of-view=-6.6,8.6,-7,5")
    same(upright, "--spacing 0.8 --field-of-view=-6.6,8.6,5,5,-7,5")
    itkpat.refuses("reconstruct a.hdf5 -o x.npy --field-of-view=-6.6,8.6,-7,5,0,0", saying="x-z plane")


def test_a_scans_sound_speed_outranks_a_geometry_files(itkpat, same):
    itkpat.run("info input.npy --detectors detectors.csv --sound-speed 1400 -o scanner.geom")
    same(write_ipasc("a.hdf5", DATA, np.c_[POSITIONS, np.zeros(24)]), "--detectors scanner.geom", GRID)
    assert "--sound-speed 1400" in itkpat.results["warnings"][0]


def test_pacfish_reads_ours_and_we_read_its(itkpat):
    data = itkpat.simulate("discs", "--detectors", exact.table("d.csv", POSITIONS), PHYSICS, GRID, "-o ours.hdf5")
    loaded = pacfish.load_data("ours.hdf5")
    checker = pacfish.ConsistencyChecker()
    assert checker.check_acquisition_meta_data(loaded.meta_data_acquisition)
    assert checker.check_device_meta_data(loaded.meta_data_device)
    assert all(tag.tag in loaded.meta_data_acquisition for tag in pacfish.MetadataAcquisitionTags.TAGS if tag.mandatory)
    assert np.array_equal(np.squeeze(loaded.binary_time_series_data), data)
    assert loaded.get_detector_position()[:, :2] == pytest.approx(POSITIONS / 1e3, rel=1e-15, abs=0)
    assert loaded.get_sampling_rate() == pytest.approx(5e6, rel=1e-15)
    pacfish.write_data("theirs.hdf5", loaded)
    assert (
        error(
            itkpat.reconstruct("theirs.hdf5 --spacing 0.8"),
            itkpat.reconstruct(data, "--detectors d.csv", PHYSICS, GRID),
        )
        < ROUNDING
    )


def test_geometry_file(itkpat, same):
    assert (
        "--sound-speed" in itkpat.run("info input.npy --detectors detectors.csv --sampling-rate 5")["still_needed"][0]
    )
    assert itkpat.run("info input.npy -o scanner.geom -o scan.png -o detectors.vtp", FLAGS)["still_needed"] == []
    same(DATA, "--detectors scanner.geom --sampling-rate 5", GRID)
    itkpat.run("info scanner.geom -o again.geom")
    text = Path("scanner.geom").read_text()
    assert Path("again.geom").read_text() == text
    for damaged, saying in [(text.replace("geometry 1", "geometry 3"), "version '3'"), (text[:-7], "cut short")]:
        Path("again.geom").write_text(damaged)
        itkpat.refuses("info again.geom", saying=saying)


def test_companion_files_do_not_collide(itkpat):
    flags = "--ring 5 --detector-count 8 --size 8 -q"
    itkpat.refuses("simulate discs -o a.mhd --truth a.nhdr", flags, PHYSICS, saying="a.raw")
    for _ in range(2):
        itkpat.run("simulate discs -o a.mhd", flags, PHYSICS)
    itkpat.refuses("simulate discs -o a.nhdr", flags, PHYSICS, saying="a.raw")


def test_time_axis_without_a_count(itkpat):
    data = exact.waves(GAUSSIANS, exact.ring(100), np.arange(100) / 40)
    flags = "--ring 1 --sampling-rate 40 --sound-speed 1000 --size 20"
    clean = itkpat.reconstruct(data, flags)
    assert np.array_equal(itkpat.reconstruct(data.T, flags, "--time-axis first"), clean)
    assert np.array_equal(itkpat.reconstruct(data.T, flags), clean)
    assert "[time, detector]" in itkpat.results["warnings"][0]

    noisy = data + 0.02 * np.random.default_rng(0).normal(size=data.shape)
    noisy[:10] = 0  # dead channels are no quiet start
    itkpat.reconstruct(noisy, flags)
    assert itkpat.results["time_axis"] == "last"
