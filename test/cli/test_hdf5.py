"""HDF5 and MAT files: links, filters, chunks, cells, masks and complex numbers."""

import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy import io

from conftest import without_sanitizers
from exact import ROUNDING, error
from smallscan import DATA, FLAGS, assert_same

CALL = f"reconstruct -o x.npy {FLAGS}"


def test_links(itkpat):
    with h5py.File("a.h5", "w") as file:
        file["raw/d"] = DATA
        file["entry"], file["alias"] = h5py.SoftLink("/raw"), h5py.SoftLink("/raw/d")
        file["raw/up"], file["dangling"] = h5py.SoftLink("/"), h5py.SoftLink("/nothing")
    for choice in ["", "--dataset entry/d", "--dataset d", "--dataset /entry/up/alias"]:
        assert_same(itkpat, "a.h5", FLAGS, choice)


@pytest.mark.parametrize("size", [512, 8192, 1 << 20])
def test_user_blocks(itkpat, size):
    for name in ["a.h5", "a.dat"]:
        with h5py.File(name, "w", userblock_size=size) as file:
            file["d"] = DATA
        assert_same(itkpat, name)
    itkpat.run("simulate discs -o plain.hdf5", FLAGS.replace("--baseline none", ""))
    Path("jammed.hdf5").write_bytes(b"a remark".ljust(size) + Path("plain.hdf5").read_bytes())
    assert_same(itkpat, "jammed.hdf5", "--size 20", like=("plain.hdf5", "--size 20"))


def name_another_file(kind, path, name):
    with h5py.File(path, "w") as file:
        if kind == "link":
            file["group"] = h5py.ExternalLink(name, "/raw")
        elif kind == "storage":
            file.create_dataset("d", DATA.shape, "f8", external=[(name + ".bin", 8, h5py.h5f.UNLIMITED)])
        else:
            layout = h5py.VirtualLayout(DATA.shape, "f8")
            layout[:] = h5py.VirtualSource(name, "raw/d", DATA.shape)
            file.create_virtual_dataset("d", layout)


@pytest.mark.parametrize("kind", ["link", "storage", "virtual"])
def test_other_files_are_opened_only_within_the_folder(itkpat, kind):
    Path("scan/parts").mkdir(parents=True)
    for name, scale in [("scan/parts/b.h5", 1), ("b.h5", 2)]:
        with h5py.File(name, "w") as file:
            file["raw/d"] = scale * DATA
        Path(name + ".bin").write_bytes(bytes(8) + (scale * DATA).tobytes())
    name_another_file(kind, "scan/a.h5", "parts/b.h5")
    assert_same(itkpat, "scan/a.h5")

    Path("scan/out").symlink_to("..")
    name_another_file(kind, "scan/relay.h5", "../b.h5")
    for name in ["../b.h5", str(Path("b.h5").resolve()), "out/b.h5"]:
        name_another_file(kind, "scan/a.h5", name)
        itkpat.refuses(CALL, "scan/a.h5", saying="outside its folder")
    with h5py.File("scan/a.h5", "w") as file:
        file["all"] = h5py.ExternalLink("relay.h5", "/")
    itkpat.refuses(CALL, "scan/a.h5", saying="outside its folder")
    name_another_file(kind, "scan/a.h5", "b.h5")  # the library would take the one in the working folder
    itkpat.refuses(CALL, "scan/a.h5", saying=["b.h5", "missing"])


def test_missing_values_are_not_read_as_zeros(itkpat):
    name_another_file("storage", "a.h5", "b")
    Path("b.bin").write_bytes(DATA.tobytes())
    itkpat.refuses(CALL, "a.h5", saying=["b.bin", "cut short"])
    name_another_file("virtual", "a.h5", "b.h5")
    h5py.File("b.h5", "w").close()
    itkpat.refuses(CALL, "a.h5", saying=["raw/d", "missing"])


def test_lzf(itkpat):
    for shuffle in [False, True]:
        with h5py.File("a.h5", "w") as file:
            stored = file.create_dataset("d", data=DATA, compression="lzf", shuffle=shuffle, chunks=(12, 90))
            assert stored.id.get_storage_size() < DATA.nbytes / 2
        assert_same(itkpat, "a.h5")
    with h5py.File("a.h5", "r+") as file:
        file["d"].id.write_direct_chunk((0, 0), b"\x20\x05")  # a copy from before the start
    itkpat.refuses(CALL, "a.h5", saying="damaged")


def test_pacfishs_compressed_metadata(itkpat):
    itkpat.run("simulate discs -o ours.hdf5", FLAGS.replace("--baseline none", ""))
    with h5py.File("ours.hdf5", "r+") as file:
        del file["meta_data/speed_of_sound"]
        file.create_dataset("meta_data/speed_of_sound", data=np.full((8, 8, 8), 1480.0), compression="lzf")
    assert itkpat.run("info ours.hdf5")["sound_speed"] == 1480


def test_an_unknown_filter_is_named(itkpat):
    with h5py.File("a.h5", "w") as file:
        stored = file.create_dataset(
            "d", DATA.shape, "f8", chunks=DATA.shape, compression=32123, allow_unknown_filter=True
        )
        stored.id.write_direct_chunk((0, 0), b"packed")
    itkpat.refuses(CALL, "a.h5", saying=["filter 32123", "HDF5_PLUGIN_PATH"])


def test_the_latest_format_is_read_or_named(itkpat):
    with h5py.File("a.h5", "w", libver="latest") as file:
        file.create_dataset("d", data=DATA, compression="gzip")
    if itkpat.call(CALL, "a.h5").returncode == 0:  # that depends on the versions of the two libraries
        assert_same(itkpat, "a.h5")
    else:
        itkpat.refuses(CALL, "a.h5", saying=["newer version of HDF5", "libver"])
    with h5py.File("a.h5", "w", libver="latest") as file:
        file.update({"d": DATA, "checked": True})
    assert_same(itkpat, "a.h5")


@pytest.mark.parametrize("chunks", [(7, 2, 5, 32), (40, 3, 24, 90), (40, 1, 1, 90), (1, 3, 24, 90)])
@pytest.mark.parametrize("axes", [(0, 1, 2, 3), (2, 3, 1, 0)])
def test_chunks_that_span_frames(itkpat, chunks, axes):
    stack = (DATA * np.arange(1, 121).reshape(40, 3, 1, 1)).astype("f4")
    with h5py.File("a.h5", "w") as file:
        file.create_dataset("d", data=stack.transpose(axes), chunks=tuple(chunks[n] for n in axes), compression="gzip")
    for choice in ["", "--frame 33,2,20 --wavelength 1"]:
        assert_same(itkpat, "a.h5", FLAGS, choice, like=(stack, FLAGS, choice))


def cost(itkpat, *words):
    """The bytes that a call reads, and its peak memory."""
    process = subprocess.Popen(["time", "-o", "peak", "-f", "%M", *itkpat.command(*words)])
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    read = int(Path(f"/proc/{process.pid}/io").read_text().split()[1])
    assert process.wait() == 0
    return read, 1024 * int(Path("peak").read_text())


@without_sanitizers
@pytest.mark.skipif(not Path("/proc/self/io").exists(), reason="needs Linux's count of bytes read")
def test_each_chunk_is_read_once_in_bounded_memory(itkpat):
    costs = []
    for frames in [200, 2000]:
        stack = (DATA + np.random.default_rng(0).normal(0, 9, (frames, *DATA.shape))).astype("f8")
        with h5py.File("a.h5", "w") as file:
            file.create_dataset("d", data=stack, chunks=(frames, 1, 30), compression="gzip", compression_opts=1)
        costs.append(cost(itkpat, CALL, "a.h5 -q"))
    assert costs[1][0] < 10 * stack.nbytes  # 5 with the looks at the first frame and the scratch; not 2000
    assert costs[1][1] - costs[0][1] < stack.nbytes / 4
    assert error(np.load("x.npy"), itkpat.reconstruct(stack, FLAGS)) < ROUNDING


def write_v73(name, variables):
    """As MATLAB does: lists are cells, dictionaries structs, and tuples of dictionaries arrays of structs."""

    def refer(group, key, values):
        stored = [put(refs, f"r{len(refs)}", value).ref for value in values]
        return group.create_dataset(key, data=np.array(stored, h5py.ref_dtype)[:, None])

    def put(group, key, value):
        if isinstance(value, list):
            made, kind = refer(group, key, value), "cell"
        elif isinstance(value, dict):
            made, kind = group.create_group(key), "struct"
            for field, member in value.items():
                put(made, field, member)
        elif isinstance(value, tuple):
            made, kind = group.create_group(key), "struct"
            for field in value[0]:
                refer(made, field, [member[field] for member in value])
        else:
            kind = "logical" if value.dtype == bool else "double"
            made = group.create_dataset(key, data=value.T.astype("u1") if kind == "logical" else value.T)
        made.attrs["MATLAB_class"] = np.bytes_(kind)
        return made

    with h5py.File(name, "w", userblock_size=512) as file:
        refs = file.create_group("#refs#")
        for key, value in variables.items():
            put(file, key, value)
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    return name


def test_matlabs_cells_and_structs(itkpat):
    write_v73("a.mat", {"c": [2 * DATA, DATA, {"p": DATA}], "s": ({"p": 2 * DATA}, {"p": DATA})})
    for name in ["c{2}", "c{3}.p", "s(2).p"]:
        assert_same(itkpat, "a.mat", "--dataset", name, FLAGS)
    itkpat.refuses(CALL, "a.mat", saying=["c{1} (24 x 90)", "s(1)/p"])
    assert_same(itkpat, write_v73("b.mat", {"c": [DATA]}))


@pytest.mark.parametrize("write", [io.savemat, write_v73])
def test_logical_masks(itkpat, write):
    mask = np.random.default_rng(0).random((24, 50)) > 0.5
    write("a.mat", {"mask": mask, "p": DATA})
    assert_same(itkpat, "a.mat")
    write("mask.mat", {"mask": mask})
    np.save("mask.npy", mask)
    assert itkpat.run("compare a.mat mask.npy --dataset mask")["relative_l2"] == 0
    assert itkpat.run("compare mask.mat mask.npy")["relative_l2"] == 0


def test_complex_numbers_in_every_format(itkpat):
    iq = DATA + 1j * DATA[::-1]
    flags, picture = f"{FLAGS} --demodulation 2", np.ones((24, 50))
    np.save("a.npy", np.asfortranarray(iq.astype(">c8")))
    io.savemat("a.mat", {"iq": iq, "p0": picture})
    write_v73("b.mat", {"iq": np.rec.fromarrays([iq.real, iq.imag], names="real,imag"), "p0": picture})
    with h5py.File("a.h5", "w") as file:
        file.create_dataset("iq", data=np.rec.fromarrays([iq.real, iq.imag], formats="i2,i2", names="r,i"), chunks=True)
    iq.astype("c8").tofile("a.bin")
    for source in ["a.npy", "a.mat", "b.mat", "a.h5", "a.bin --raw-type complex64 --raw-shape 24,90"]:
        assert_same(itkpat, source, flags, like=(iq, flags))
        itkpat.refuses(CALL, source, saying=["complex", "--demodulation"])
