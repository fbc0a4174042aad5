"""No row of a table is dropped or added in silence, and what is only untidy is read."""

from pathlib import Path

import numpy as np
import pytest

import exact
from smallscan import DATA, FLAGS, POSITIONS, assert_same

OFF_CENTRE = POSITIONS + [1, -2]
ROWS = [f"{x:.7f},{y:.7f}" for x, y in OFF_CENTRE]
NAMED = [f"el{n},{row}" for n, row in enumerate(ROWS)]
WITH_TABLE = FLAGS.replace("--ring 10", "--detectors d.csv")
SIMULATE = "simulate discs -o x.npy --detectors d.csv --sampling-rate 5 --sound-speed 1500"


def write(name, *lines):
    Path(name).write_text("\n".join([*lines, ""]))
    return name


def assert_same_detectors(itkpat, *lines):
    np.save("plain.npy", OFF_CENTRE)
    write("d.csv", *lines)
    return assert_same(itkpat, DATA, WITH_TABLE, like=(DATA, WITH_TABLE.replace("d.csv", "plain.npy")))


def test_quoted_line_breaks(itkpat):
    notes = ['"repaired\n1,2,3\n\n# twice"', '"a ""5"" # probe"', '3" cable', *["ok"] * 21]
    header = '"x\n(mm)","y\n(mm)",note'
    assert_same_detectors(itkpat, '"A title', header, *map(",".join, zip(ROWS, notes, strict=True)))
    assert_same_detectors(itkpat, "name,x,y", f'"first\nelement",{ROWS[0]}', *NAMED[1:])
    write("d.csv", "name,x,y", f'"first\nelement",{ROWS[0]}', "el1,oops,0", *NAMED[2:])
    itkpat.refuses(SIMULATE, saying="Line 4, column 2")


@pytest.mark.parametrize(
    "above, rows",
    [
        (["name,x,y", "el0,,0"], NAMED),
        (["name,x,y", "el0,lost,lost"], NAMED),
        (["name,x,y", "centre,,"], NAMED),
        (["name,x,y", "centre,n/a,n/a"], NAMED),
        (["A title", "first,1O.0,0"], NAMED),
        (["x,y,z", ",,0"], [f"{row},0" for row in ROWS]),
        *((["x", first], ["1", "2", "3"]) for first in ["O.5", "(0.5)", "about 0.5", "\uff15"]),
    ],
)
def test_a_faulty_first_row_is_refused(itkpat, above, rows):
    write("d.csv", *above, *rows[1:])
    itkpat.refuses(SIMULATE, saying="ine 2")


def test_totals(itkpat):
    sums = "{:.2f},{:.2f}".format(*OFF_CENTRE.sum(axis=0))
    for lines in [[*NAMED, f"Total,{sums}"], [*NAMED, f"Sum:,{sums}", "Mean,1,-2"], [*NAMED, f",{sums}"]]:
        assert "Line 26" in assert_same_detectors(itkpat, "name,x,y", *lines)
    assert "totals" in assert_same_detectors(itkpat, *ROWS, sums)
    exact.table("a.csv", np.r_[DATA, DATA.sum(axis=0, keepdims=True)])
    assert "totals" in assert_same(itkpat, "a.csv")
    exact.table("d.csv", np.r_[POSITIONS, [[0, 0]]])  # a total, or a detector
    assert "totals" in itkpat.run("info d.csv")["warnings"][0] and itkpat.results["detectors"] == 25


@pytest.mark.parametrize(
    "above",
    [["Impulse response", '""'], ["Export", '""', "volts"], ["Probe 5 at 40 MHz", ""], ["Probe 5", '""', '""', "h"]],
)
def test_titles_above_one_column(itkpat, above):
    samples = ["0.1", "0.5", "1", "-0.5", "0.2"]
    np.save("response.npy", np.array(samples, float))
    flags = "--ring 10 --detector-count 8 --sampling-rate 5 --sound-speed 1500 --impulse-response"
    expected = itkpat.simulate("discs", flags, "response.npy")
    assert np.array_equal(itkpat.simulate("discs", flags, write("response.csv", *above, *samples)), expected)


@pytest.mark.parametrize(
    "lines",
    [
        ["x,y,z,radius,amplitude", "1,2,,3,1", "0,-1,,2,1"],
        ["x,y,radius,amplitude,sigma", "1,2,3,1,", "0,-1,2,1,"],
        ["x,y,z,radius,amplitude", "1,2,0,3,", "0,-1,0,2,"],
        ["x,,y,shape,radius", "1,,2,,3", "0,,-1,,2"],
        ["1,2,,3,,1", "0,-1,,2,,1"],
    ],
)
def test_empty_columns_in_a_phantom(itkpat, lines):
    flags = "--ring 10 --detector-count 8 --sampling-rate 5 --sound-speed 1500"
    expected = itkpat.simulate(write("plain.csv", "x,y,radius", "1,2,3", "0,-1,2"), flags)
    assert np.array_equal(itkpat.simulate(write("a.csv", *lines), flags), expected)


def test_an_empty_last_column_keeps_the_header(itkpat):
    assert_same_detectors(itkpat, "y (cm),x (cm),remark", *(f"{y / 10:.9f},{x / 10:.9f}," for x, y in OFF_CENTRE))


def test_one_column_of_positions(itkpat):
    x = 0.5 * (np.arange(24) - 11.5)
    flags = "--sampling-rate 5 --sound-speed 1500 --size 12 --spacing 0.5 --center 0,8"
    np.save("column.npy", x[:, None])
    np.save("vector.npy", x)
    tables = [exact.table("row.csv", x[None]), exact.table("a.csv", np.c_[np.arange(24), x / 10], "element,x (cm)")]
    for name in ["column.npy", "vector.npy", exact.table("column.csv", x), *tables]:
        assert_same(itkpat, DATA, flags, "--detectors", name, like=(DATA, flags, "--line 0.5"))


def test_detectors_that_have_lost_their_second_coordinate(itkpat):
    Path("d.csv").write_text("x (mm),y (mm)\n" + "".join(f"{x},\n" for x in (5, 4, 2, 0, -2)))
    itkpat.refuses("info d.csv", saying=["y (mm)", "is empty"])


def test_thousands_below_a_row_of_units(itkpat):
    assert_same_detectors(itkpat, "x,y", "um,um", *(f'"{x:,.4f}","{y:,.4f}"' for x, y in 1000 * OFF_CENTRE))


def test_times_alone_are_no_response(itkpat):
    np.save("g.npy", DATA)
    write("h.csv", "time (us),amplitude", *(f"{n / 20}," for n in range(17)))
    itkpat.refuses("reconstruct g.npy -o x.npy --impulse-response h.csv", FLAGS, saying="only the times")
