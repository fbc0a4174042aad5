"""NRRD, NIfTI, MetaImage, VTK and raw files: every field of their headers that changes the result."""

import bz2
import gzip
import subprocess
import zlib
from pathlib import Path

import nibabel
import nrrd
import numpy as np
import pytest

import exact
from conftest import without_sanitizers
from exact import ROUNDING, error
from smallscan import DATA, FLAGS, POSITIONS, UNTIMED, assert_same, write_nrrd

CALL = f"reconstruct -o x.npy {FLAGS}"
LATE = DATA[:, 10:]
LIKE_LATE = (LATE, FLAGS, "--start-time 2")
PIXELS = DATA.astype("<f4").tobytes()

IMAGE = exact.image([(1, -0.5, 0.6, 1)], (21, 17), 0.25, (0.5, -0.25)).astype("f4")
CORNER = (-2, -2.25)
RECORDING = "--samples 90 --sampling-rate 5 --sound-speed 1500 --wave sheet"
RING = f"--ring 10 --detector-count 24 {RECORDING}"


@pytest.mark.parametrize(
    "fields",
    [
        ["spacings: 0.2 nan", "axis mins: 2 nan", "centers: node ???"],
        ["spacings: 0.2 nan", "axis mins: 1.9 nan", "centerings: cell ???"],
        ["axis mins: 1900 0", "axis maxs: 17900 24", 'units: "nanoseconds" "channel"'],
        ["space dimension: 2", "space directions: (2e-7, 0) (0,1)", "space origin: (2e-6,0)", 'space units: "s" "mm"'],
        ["space: LPS", "space directions: (0.2,0,0) (0,0,1)", "space origin: (2,0,7)"],
    ],
)
def test_nrrd_start_times(itkpat, fields):
    assert_same(itkpat, write_nrrd("a.nrrd", LATE, *fields), UNTIMED, like=LIKE_LATE)


def test_nrrd_units_say_which_axis_is_time(itkpat):
    square = DATA[:, 20:44]
    write_nrrd("a.nrrd", square.T, "spacings: 0.3 1", 'units: "mm" "us"')
    assert_same(itkpat, "a.nrrd", UNTIMED, like=(square, UNTIMED, "--sampling-rate 1 --time-axis last"))
    write_nrrd("a.nrrd", DATA, "spacings: 0.3 0.3", 'units: "mm" "mm"')
    itkpat.refuses("reconstruct a.nrrd -o x.npy", UNTIMED, saying="--sampling-rate")


def test_nrrd_encodings(itkpat):
    for encoding in ["bzip2", "gzip", "ascii"]:
        nrrd.write("a.nrrd", DATA.T.astype("i2"), {"encoding": encoding})
        assert_same(itkpat, "a.nrrd")
    assert_same(itkpat, write_nrrd("a.nrrd", DATA, encoding="hex", payload=PIXELS.hex("\n", 40).encode()))
    for encoding, pack in [("bz2", bz2.compress), ("gz", gzip.compress)]:
        packed = pack(b"abc" + PIXELS[:999]) + pack(PIXELS[999:])
        assert_same(itkpat, write_nrrd("a.nrrd", DATA, "byte skip: 3", encoding=encoding, payload=packed))
        for damaged in [packed[:-3], packed[:-200] + bytes(20) + packed[-180:]]:
            write_nrrd("a.nrrd", DATA, "byte skip: 3", encoding=encoding, payload=damaged)
            itkpat.refuses(CALL, "a.nrrd", saying="cut short")
    assert_same(itkpat, write_nrrd("a.nrrd", DATA, "byte skip: -1", payload=b"a header" + PIXELS))
    itkpat.refuses(CALL, write_nrrd("a.nrrd", DATA, "spacing: 0.2 1"), saying="'spacing: 0.2 1'")


def test_nrrd_headers_that_nrrdio_refuses(itkpat):
    vectors = {"space dimension": 2, "space directions": np.diag([200.0, 1]), "units": ["ns", "mm"]}
    nrrd.write("a.nrrd", DATA.T, vectors)
    assert_same(itkpat, "a.nrrd", UNTIMED)
    for fields in [["space directions: (0.2,0) (0,1)", "space dimension: 2"], ["spacings: 200 0", "units: ns mm"]]:
        assert_same(itkpat, write_nrrd("a.nrrd", DATA, *fields), UNTIMED)
    assert_same(itkpat, write_nrrd("a.nrrd", DATA, encoding="gzip ", payload=zlib.compress(PIXELS)))


def test_nrrd_lines_that_overflow_nrrdio(itkpat):
    itkpat.refuses(CALL, write_nrrd("a.nrrd", DATA, "x" * 5000), saying="no field of NRRD")
    itkpat.refuses(CALL, write_nrrd("a.nrrd", DATA, encoding="text", payload=b"1" * 5000), saying="cut short")


def test_nrrd_lists_are_frames(itkpat):
    stack = np.stack([DATA, 2 * DATA, -DATA])
    write_nrrd("a.nrrd", stack, "spacings: 0.2 1 nan", "kinds: domain domain list")
    vectors = ["space: LPS", "space directions: none (0.2,0,0) (0,0,1)", "kinds: list domain domain"]
    write_nrrd("b.nrrd", stack.transpose(1, 2, 0), *vectors)
    middle = ["spacings: 0.2 nan 1", "kinds: domain list domain"]
    packed = gzip.compress(stack.transpose(1, 0, 2).astype("<f4").tobytes())
    write_nrrd("middle.nrrd", stack.transpose(1, 0, 2), *middle, encoding="gzip", payload=packed)
    for name in ["a.nrrd", "b.nrrd", "middle.nrrd"]:
        assert_same(itkpat, name, UNTIMED, like=(stack, FLAGS))
    write_nrrd("c.nrrd", stack.transpose(1, 2, 0), "kinds: RGB-color domain domain")
    itkpat.refuses(CALL, "c.nrrd", saying="rgb-color")


def test_the_layers_of_a_segmentation_are_one_body(itkpat):
    x, y = exact.coordinates((50, 40), 0.3)
    body = (x / 6) ** 2 + (y / 4) ** 2 <= 1
    layers = np.stack([2 * (body & (x < 1)), -2 * (body & (x > -1))])
    place = ["space: LPS", f"space origin: ({x[0, 0]},{y[0, 0]},0)"]
    flags = f"{FLAGS} --tissue-speed 1600 --body"
    write_nrrd("flat.nrrd", body, *place, "space directions: (0.3,0,0) (0,0.3,0)")
    for values, directions, kinds in [
        (np.moveaxis(layers, 0, -1)[None], "none (0.3,0,0) (0,0.3,0) (0,0,1)", "list domain domain domain"),
        (np.moveaxis(layers, 0, -1), "none (0.3,0,0) (0,0.3,0)", "list domain domain"),
        (layers[:, None], "(0.3,0,0) (0,0.3,0) (0,0,1) none", "domain domain domain list"),
        (body[None, None], "(0.3,0,0) (0,0.3,0) (0,0,1) none", "domain domain domain list"),
    ]:
        fields = [*place, f"space directions: {directions}", f"kinds: {kinds}"]
        write_nrrd(
            "a.seg.nrrd", values, *fields, encoding="gzip", payload=gzip.compress(values.astype("<f4").tobytes())
        )
        assert_same(itkpat, DATA, flags, "a.seg.nrrd", like=(DATA, flags, "flat.nrrd"))
    write_nrrd("series.nrrd", layers, "spacings: 0.3 0.3 2", 'units: "mm" "mm" "s"')
    itkpat.refuses("reconstruct input.npy -o x.npy", flags, "series.nrrd", saying="2 x 40 x 50")


def write_detached(name, named):
    if name.endswith(".nhdr"):
        return write_nrrd(name, DATA, f"data file: {named}", payload=b"")
    fields = ["NDims = 2", "BinaryData = True", "DimSize = 90 24", "ElementType = MET_FLOAT"]
    Path(name).write_text("\n".join([*fields, f"ElementDataFile = {named}", ""]))
    return name


@pytest.mark.parametrize("header", ["scan/a.nhdr", "scan/a.mhd"])
def test_detached_pixels_lie_within_the_folder(itkpat, header):
    Path("scan/parts").mkdir(parents=True)
    for folder in ["scan/parts", "."]:
        Path(folder, "all.raw").write_bytes(PIXELS)
        for n, trace in enumerate(DATA):
            trace.astype("<f4").tofile(f"{folder}/{n:02}.raw")
    Path("scan/out").symlink_to("..")

    def names(folder):
        listed = "\n".join(f"{folder}/{n:02}.raw" for n in range(24))
        return [f"{folder}/all.raw", f"{folder}/%02d.raw 0 23 1", f"LIST\n{listed}"]

    for named in names("parts"):
        assert_same(itkpat, write_detached(header, named))
    for named in [*names(".."), *names(Path().resolve()), "out/all.raw"]:
        itkpat.refuses(CALL, write_detached(header, named), saying="outside its folder")
    itkpat.refuses(CALL, write_detached(header, "all.raw"), saying=["all.raw", "missing"])
    Path("scan/parts/07.raw").write_bytes(b"short")
    itkpat.refuses(CALL, write_detached(header, names("parts")[1]), saying=["07.raw", "cut short"])


@pytest.mark.parametrize(
    "kind, name",
    [
        (nibabel.Nifti1Image, "a.nii"),
        (nibabel.Nifti1Image, "a.nii.gz"),
        (nibabel.Nifti1Pair, "a.hdr"),
        (nibabel.Nifti2Image, "a.nii"),
        (nibabel.Nifti2Image, "a.nii.gz"),
        (nibabel.Nifti2Pair, "a.hdr"),
    ],
)
def test_nifti(itkpat, kind, name):
    for unit, factor, order in [("usec", 1, "<"), ("sec", 1e-6, ">")]:
        image = kind(LATE[:, None, None].astype("i2") * 2 - 6, np.eye(4), kind.header_class(endianness=order))
        image.set_data_dtype("i2")
        image.header.set_slope_inter(0.5, 3)
        image.header.set_xyzt_units("mm", unit)
        image.header.set_zooms((1, 1, 1, 0.2 * factor))
        image.header["toffset"] = 2 * factor
        image.to_filename(name)
        assert_same(itkpat, name, UNTIMED, like=LIKE_LATE)
    broken = DATA.astype("f4")
    broken[5, 60] = np.nan
    nibabel.save(kind(broken.T, np.eye(4)), name)
    itkpat.refuses(CALL, name, saying=["NaN", "detector 5, sample 60"])


@pytest.mark.parametrize("name", ["a.nii", "a.nii.gz"])
def test_niftis_scaling_of_floats_and_complex_numbers(itkpat, name):
    iq = DATA + 1j * DATA[::-1]
    for values, stored, flags in [
        (DATA, (2 * DATA - 6).astype("f4"), FLAGS),
        (iq, (2 * iq - 6 - 6j).astype("c8"), f"{FLAGS} --demodulation 2"),
    ]:
        image = nibabel.Nifti1Image(stored.T, np.eye(4))
        image.header.set_slope_inter(0.5, 3)
        image.to_filename(name)
        assert_same(itkpat, name, flags, like=(values, flags))
    itkpat.refuses(CALL, name, saying=["complex", "--demodulation"])


def test_metaimage_pixels_that_are_not_plain(itkpat):
    packed = zlib.compress(PIXELS)
    for fields, pixels in [
        (f"CompressedData = True\nCompressedDataSize = {len(packed)}", packed),
        ("HeaderSize = -1", b"a header" + PIXELS),
    ]:
        header = f"NDims = 2\nBinaryData = True\nDimSize = 90 24\n{fields}\nElementType = MET_FLOAT\n"
        Path("a.mha").write_bytes(f"{header}ElementDataFile = LOCAL\n".encode() + pixels)
        assert_same(itkpat, "a.mha")


def test_analyze(itkpat):
    nibabel.AnalyzeImage(DATA.T.astype("f4"), np.eye(4)).to_filename("a.hdr")
    assert_same(itkpat, "a.hdr")


@pytest.mark.parametrize("form", ["set_qform", "set_sform"])
def test_niftis_orientation(itkpat, form):
    """NIfTI's x and y run against ours."""
    turn = np.array([[0.8, -0.36, 0.48], [0.6, 0.48, -0.64], [0, 0.8, 0.6]]) * [0.5, 0.25, -2]
    volume = np.random.default_rng(0).random((4, 5, 6)).astype("f4")
    image = nibabel.Nifti1Image(volume.T, None)
    getattr(image, form)(nibabel.affines.from_matvec(turn, [1, 2, 3]), 1)
    image.to_filename("a.nii")
    nrrd.write("a.nrrd", volume.T, {"space": "RAS", "space directions": turn.T, "space origin": [1, 2, 3]})
    ours = {"space": "LPS", "space directions": turn.T * [-1, -1, 1], "space origin": [-1, -2, 3]}
    nrrd.write("b.nrrd", volume.T, ours)
    for name in ["a.nii", "a.nrrd"]:
        assert itkpat.run("compare b.nrrd", name)["relative_l2"] == 0 and "warnings" not in itkpat.results


def write_vtk(name, size, grid, sections):
    """`sections` maps "Point" and "Cell" to the name of their scalars and their arrays."""
    spacing, origin = (" ".join(map(str, values)) for values in grid)
    words = lambda values: " ".join(map(str, values.ravel()))  # noqa: E731
    if name.endswith(".vti"):
        extent = " ".join(f"0 {n - 1}" for n in size)
        text = f'<VTKFile type="ImageData" version="0.1"><ImageData WholeExtent="{extent}" Origin="{origin}"'
        text += (f' Spacing="{spacing}"' if spacing else "") + f'><Piece Extent="{extent}">'
        for place, (active, arrays) in sections.items():
            text += f'<{place}Data Scalars="{active}">' if active else f"<{place}Data>"
            for key, values in arrays.items():
                text += f'<DataArray type="Float32" Name="{key}" format="ascii">{words(values)}</DataArray>'
            text += f"</{place}Data>"
        Path(name).write_text(text + "</Piece></ImageData></VTKFile>")
        return name
    binary = "binary" in name
    lines = ["# vtk DataFile Version 3.0", "", "BINARY" if binary else "ASCII", "DATASET STRUCTURED_POINTS"]
    lines += [f"DIMENSIONS {words(np.array(size))}", f"SPACING {spacing}" if spacing else "", f"ORIGIN {origin}"]
    for place, (active, arrays) in sections.items():
        count = next(iter(arrays.values())).size
        lines.append(f"{place.upper()}_DATA {count}")
        for key, values in arrays.items():
            scalars = f"SCALARS {key} float\nLOOKUP_TABLE default"
            lines.append(scalars if key == active else f"FIELD more 1\n{key} 1 {count} float")
            lines.append(values.astype(">f4").tobytes().decode("latin1") if binary else words(values))
    Path(name).write_bytes("\n".join([*lines, ""]).encode("latin1"))
    return name


@pytest.mark.parametrize("name", ["a.vti", "text.vtk", "binary.vtk"])
def test_vtks_active_scalars(itkpat, name):
    grid = (0.2, 1, 1), (2, 0, 0)
    both = {"other": -2 * LATE, "p": LATE}
    write_vtk(name, (80, 24, 1), grid, {"Cell": ("c", {"c": LATE[1:, 1:]}), "Point": ("p", both)})
    assert_same(itkpat, name, UNTIMED, like=LIKE_LATE)
    write_vtk(name, (81, 25, 1), ((0.2, 1, 1), (1.9, 0, 0)), {"Cell": ("p", both)})
    assert_same(itkpat, name, UNTIMED, like=LIKE_LATE)
    write_vtk(name, (80, 24, 1), grid, {"Point": (None, both)})
    itkpat.refuses(CALL, name, saying=["--dataset", "other", "p (24 x 80)"])
    assert_same(itkpat, name, UNTIMED, "--dataset p", like=LIKE_LATE)


def write_legacy_vtk(mode, lines):
    header = f"# vtk DataFile Version 3.0\n\n{mode}\nDATASET STRUCTURED_POINTS\nDIMENSIONS 90 24 1\nPOINT_DATA 2160\n"
    Path("a.vtk").write_bytes(header.encode() + b"\n".join([*lines, b""]))
    return "a.vtk"


def as_words(values):
    return " ".join(f"{value:g}" for value in values.ravel()).encode()


def test_legacy_files_that_vtk_misreads(itkpat):
    assert_same(itkpat, write_legacy_vtk("BINARY", [b"SCALARS p float", DATA.astype(">f4").tobytes()]))
    scalars = b"SCALARS p float\nLOOKUP_TABLE default"
    broken = DATA.copy()
    broken[5, 60] = np.nan
    for lines, saying in [
        ([scalars, as_words(broken)], ["NaN", "detector 5, sample 60"]),
        ([scalars, as_words(DATA[:-1])], "cut short"),
        ([b"FIELD more x", scalars, as_words(DATA)], "'FIELD more x'"),
    ]:
        itkpat.refuses(CALL, write_legacy_vtk("ASCII", lines), saying=saying)


def test_vtks_bytes_are_the_same_in_text(itkpat):
    """VTK writes 8-bit scalars as colours: in text, as fractions of six digits."""
    values = (np.arange(DATA.size) % 256).astype("u1").reshape(DATA.shape)
    np.save("bytes.npy", values)
    for mode, lines in [
        ("BINARY", [b"COLOR_SCALARS p 1", values.tobytes()]),
        ("ASCII", [b"COLOR_SCALARS p 1", as_words(values / 255)]),
        ("ASCII", [b"COLOR_SCALARS p 1", as_words(values)]),
        ("ASCII", [b"SCALARS p unsigned_char", as_words(values)]),
    ]:
        assert itkpat.run("compare", write_legacy_vtk(mode, lines), "bytes.npy")["relative_l2"] == 0


@without_sanitizers
@pytest.mark.parametrize("name", ["a.nrrd", "a.nii", "a.mha", "binary.vtk"])
def test_a_stack_is_not_read_whole(itkpat, name):
    peaks = []
    for frames in [400, 4000]:
        stack = np.tile(DATA.astype("f4"), (frames, 1, 1))
        if name == "a.nrrd":
            write_nrrd(name, stack)
        elif name == "a.nii":
            nibabel.Nifti1Image(stack.T, np.eye(4)).to_filename(name)
        elif name == "a.mha":
            fields = f"NDims = 3\nBinaryData = True\nDimSize = 90 24 {frames}\nElementType = MET_FLOAT\n"
            Path(name).write_bytes(f"{fields}ElementDataFile = LOCAL\n".encode() + stack.tobytes())
        else:
            write_vtk(name, stack.shape[::-1], ((), (0, 0, 0)), {"Point": ("p", {"p": stack})})
        subprocess.run(["time", "-o", "peak", "-f", "%M", *itkpat.command(CALL, name, "-q --frame 399")], check=True)
        peaks.append(1024 * int(Path("peak").read_text()))
    assert peaks[1] - peaks[0] < stack.nbytes / 10


def test_padding_after_raw_data(itkpat):
    source = "a.bin --raw-type float32 --raw-shape 24,90"
    for padding in [bytes(960), b"end of scan"]:
        Path("a.bin").write_bytes(PIXELS + padding)
        assert f"last {len(padding)} are passed over" in assert_same(itkpat, source)
    for slip in [DATA.astype("f8") + 0.1, np.c_[DATA, DATA[:, 30:34]].astype("f4")]:
        slip.tofile("a.bin")
        itkpat.refuses(CALL, source, saying="--raw-shape")


def coronal_slices():
    """IMAGE with its y along z, at y = 7."""
    place = ["space: LPS", f"space origin: ({CORNER[0]},7,{CORNER[1]})"]
    yield write_nrrd("a.nrrd", IMAGE, *place, "space directions: (0.25,0,0) (0,0,0.25)")
    yield write_nrrd("b.nrrd", IMAGE[None], *place, "space directions: (0.25,0,0) (0,0,0.25) (0,-1,0)")
    yield write_nrrd("c.nrrd", IMAGE[:, None], *place, "space directions: (0.25,0,0) (0,1,0) (0,0,0.25)")
    affine = [[-0.25, 0, 0, -CORNER[0]], [0, 0, 1, -7], [0, 0.25, 0, CORNER[1]], [0, 0, 0, 1]]
    nibabel.Nifti1Image(IMAGE.T, np.array(affine)).to_filename("d.nii")
    yield "d.nii"


def test_simulating_a_coronal_slice(itkpat):
    expected = itkpat.simulate(IMAGE, RING, "--spacing 0.25 --center 0.5,-0.25")
    exact.table("coronal.csv", np.insert(POSITIONS, 1, 7, axis=1))
    exact.table("sagittal.csv", np.insert(POSITIONS, 0, 7, axis=1))
    for name in coronal_slices():
        assert error(itkpat.simulate(name, "--detectors coronal.csv", RECORDING), expected) < ROUNDING
        assert "warnings" not in itkpat.results
        assert error(itkpat.simulate(name, RING), expected) < ROUNDING
        assert "x-z plane" in itkpat.results["warnings"][0]
        itkpat.refuses("simulate -o x.npy --detectors sagittal.csv", name, RECORDING, saying=["x-z", "y-z"])


def test_simulating_from_a_file_without_a_spacing(itkpat):
    expected = itkpat.simulate(IMAGE, RING, "--spacing 0.25")
    meta = "NDims = 2\nBinaryData = True\nDimSize = 21 17\nElementType = MET_FLOAT\nElementDataFile = LOCAL\n"
    Path("a.mha").write_bytes(meta.encode() + IMAGE.tobytes())
    names = [
        write_vtk(name, (21, 17, 1), ((), (0, 0, 0)), {"Point": ("p", {"p": IMAGE})}) for name in ["a.vti", "a.vtk"]
    ]
    for name in [*names, "a.mha", write_nrrd("a.nrrd", IMAGE), write_nrrd("b.nrrd", IMAGE, "spacings: 0.25 nan")]:
        itkpat.refuses("simulate -o x.npy", name, RING, saying="--spacing")
        assert error(itkpat.simulate(name, RING, "--spacing 0.25"), expected) < ROUNDING
    itkpat.simulate(write_nrrd("a.nrrd", IMAGE[:5, :5], "spacings: 1 1"), RING)
    assert "1 mm" in itkpat.results["warnings"][0]


def test_compare_follows_directions(itkpat):
    def write(name, values, directions, origin):
        return write_nrrd(
            name, values, "space dimension: 2", f"space directions: {directions}", f"space origin: {origin}"
        )

    write("reference.nrrd", IMAGE, "(1,0) (0,2)", "(5,1)")
    for values, directions, origin in [
        (IMAGE[::-1], "(1,0) (0,-2)", "(5,33)"),
        (IMAGE.T, "(0,2) (1,0)", "(5,1)"),
        (IMAGE[::-1, ::-1].T, "(0,-2) (-1,0)", "(25,33)"),
    ]:
        assert itkpat.run("compare", write("a.nrrd", values, directions, origin), "reference.nrrd")["relative_l2"] == 0
        assert ["directions" in warning for warning in itkpat.results["warnings"]] == [True]
    assert itkpat.run("compare", write("a.nrrd", IMAGE, "(1,0) (0,-2)", "(5,1)"), "reference.nrrd")["relative_l2"] == 0
    assert "do not have the same points" in itkpat.results["warnings"][0]
    first, *others = coronal_slices()
    for name in others:
        assert itkpat.run("compare", first, name)["relative_l2"] == 0 and "warnings" not in itkpat.results
