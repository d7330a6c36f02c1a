"""Expected values are the samples from which each file was written."""

import contextlib
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seismo.errors import InputError
from seismo.motions.readers import MAX_BYTES, NotARecordError, read_record
from tests.motions import record_files as files
from tests.motions.record_files import DT, GAL, SAMPLES, at2, block, table, with_line, write
from tests.workbooks import save_workbook


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")
    return lambda content, name="record.dat", **given: read_record(write(folder, name, content), **given)


def assert_is_the_record(motion, samples=SAMPLES):
    assert motion.dt == DT
    np.testing.assert_allclose(motion.acceleration, samples, rtol=0, atol=1e-7)


def commas(text):
    return text.replace(".", ",")


ONE_COLUMN = table("", "{g:.8f}")
SAME_RECORD = {
    "NGA-West2": at2(),
    "NGA-West1": at2(size="  40    0.0200    NPTS, DT"),
    "old PEER": at2(size="NPTS=  40, dt=  .02000", kind="ACCELERATION TIME HISTORY IN UNITS OF G. FILTER: HP=0.7 Hz"),
    "peaks after the units": at2(kind="ACCELERATION TIME HISTORY IN UNITS OF G,  PGA= .4 G, PGV= 39.6 CM/SEC"),
    "filter after the step": at2(size="NPTS=   40, DT=   .0200 SEC,   0 POLE @    30.00000 HZ"),
    "AT2 in cm/s2": at2(values=GAL, kind="ACCELERATION IN CM/SEC/SEC"),
    "zeros fill the last line": at2(values=[*SAMPLES, 0, 0], size="NPTS= 40, DT= .02"),
    "negatives run together": at2().replace(" -", "-").replace(" -", "-"),
    "Fortran D exponents": at2().replace("E-0", "D-0"),
    "AT2 with decimal commas": commas(at2()),
    "NPTS line above a table": table("NPTS=40, DT=0.02\nUnits: g", "{t:.2f} {g:.8f}"),
    "CSV": table(),
    "late start": table(start=12.34),
    "negative start": table(start=-0.4),
    "milliseconds": table("Time (ms),Acc (g)", "{t:.0f},{g:.8f}", dt=20),
    "Indonesian": commas(table("Rekaman gempa\n\nWaktu (detik);Percepatan (cm/det²)", "{t:.2f};{gal:.2f}")),
    "quoted decimal commas": commas(table("t|a (gal)", '"{t:.2f}"|"{gal:.2f}"')).replace("|", ","),
    "decimal commas and spaces": commas(table("Time [s]   Acc [gal]", "{t:.2f}   {gal:.2f}")),
    "one column with decimal commas": commas(table("Units: gal\ndt = 0.02 s", "{gal:.2f}")),
    "units on a second row": table("Time\tAcceleration\ns\tcm/s/s", "{t:.2f}\t{gal:.2f}"),
    "Seismosoft input": table("An earthquake\nFrequency range: 0.1-25 Hz\nTime[s] Accel[g]", "{t:.4f}\t{g:.8f}"),
    "Seismosoft export": table(
        "Time Step: 0.02 sec\nTime [sec]\tAcceleration [g]\tTime [sec]\tVelocity [cm/sec]",
        "{t:.2f}\t{g:.8f}\t{t:.2f}\t{other}",
    ),
    "sampling rate": table("# Sampling rate: 50 Hz\n# units: g", "{g:.8f}"),
    "count and step line": table("acceleration in g\n40 0.0200", "{g:.8f}"),
    "row numbers": table("No,t,acc_g", "{i},{t:.2f},{g:.8f}"),
    "time in the last column": table("acc (g),time", "{g:.8f},{t:.2f}"),
    "empty first column": table(",time,acc (g)", ",{t:.2f},{g:.8f}"),
    "remarks": table("time,acc (g),note", "{t:.2f},{g:.8f},checked", start=0.02),
    "several to a line": "dt = 0.02\nunits of g\n" + block(SAMPLES, 6, "12.8f"),
    "columns run together": table("time acc(gal)", "{t:.2f}{gal: .2f}"),
    "counts and a scale factor": "dt=0.02\nScale factor: 0.01 gal/count\n" + block(100 * GAL, 1, ".0f"),
    "peak in other units": table("PGA (g): 0.15\nAcceleration in cm/s2", "{t:.2f} {gal}"),
    "ESM": files.esm(),
    "COSMOS": files.cosmos(),
    "SMC": files.smc(),
}


@pytest.mark.parametrize("layout", SAME_RECORD)
def test_every_layout_gives_the_samples_that_were_written(read, layout):
    found = read(SAME_RECORD[layout], "misleading.xlsx")
    (motion,) = found.channels
    assert_is_the_record(motion)
    assert not motion.vertical
    assert not found.warnings


@pytest.mark.parametrize(
    ("content", "vertical"),
    [
        (files.csmip(), [False, True, False]),
        (files.geonet(), [False, False, True]),
        (files.cwb(), [True, False, False]),
    ],
    ids=["CSMIP", "GeoNet", "CWB"],
)
def test_files_of_three_components_give_each_acceleration_and_mark_the_vertical(read, content, vertical):
    channels = read(content).channels
    assert [motion.vertical for motion in channels] == vertical
    for motion in channels:
        assert_is_the_record(motion)


def test_the_older_csmip_header_and_geonets_uncorrected_volume_are_read(read):
    old = files.csmip().upper().replace("SEC, IN CM/SEC2. (8F10.5)", "SEC.  (UNITS: CM/SEC/SEC)")
    raw = files.geonet().replace("Corrected", "Uncorrected").replace(block([*GAL, *GAL / 9], 10, "8.1f"), "")
    raw = raw.replace(
        "Instrument corrected data at 0.020 sec intervals",
        "Raw readings in units of 1.00 mm/s/s  at intervals of 0.020 s",
    )
    for text in (old, raw):
        assert_is_the_record(read(text).channels[2])


@pytest.mark.parametrize("text", [at2(), files.esm(), files.smc(), files.knet(), files.geonet(), files.cosmos()])
def test_empty_lines_above_a_file_change_nothing(read, text):
    assert read("\n\n" + text).channels[0].checksum == read(text).channels[0].checksum


def test_knet_counts_are_scaled_and_lose_their_offset(read):
    assert_is_the_record(read(files.knet()).channels[0], SAMPLES - SAMPLES.mean())


def test_positive_numbers_that_fill_their_fixed_fields_are_separated(read):
    text = files.csmip().replace(block(GAL, 8, "10.5f"), block(1000 + GAL**2 / 10, 8, "10.5f"))
    assert_is_the_record(read(text).channels[0], (1000 + GAL**2 / 10) / 980.665)


def test_a_fortran_exponent_of_three_digits_needs_no_letter(read):
    text = at2(values=[0.1, 0.2, 0.3]).replace("2.0000000E-01", "0.1234567-100")
    assert read(text).channels[0].acceleration.tolist() == [0.1, 0.1234567e-100, 0.3]


@pytest.mark.parametrize(
    ("units", "in_g"),
    [("g", 1), ("g/10", 0.1), ("m/s2", 1 / 9.80665), ("m/s²", 1 / 9.80665), ("cm/s^2", 1 / 980.665),
     ("Gal", 1 / 980.665), ("mm/s2", 1 / 9806.65), ("in/s2", 0.0254 / 9.80665), ("0.01 g", 0.01), ("%g", 0.01)],
)  # fmt: skip
def test_units_convert_alike_from_a_heading_a_header_and_the_user(read, units, in_g):
    for found in (read(table(f"t,acc ({units})")), read(table(f"Units: {units}")), read(table(""), units=units)):
        assert_is_the_record(found.channels[0], SAMPLES * in_g)


@pytest.mark.parametrize(
    "header",
    ["", "time,acc", "PGA = 0.15 g", "Peak (g): 0.15", "t,acc (g x 1000)", "t,acc (km/h2)", "t,acc (1/1000 g)"],
)
def test_units_are_never_guessed(read, header):
    with pytest.raises(InputError, match="does not state its units"):
        read(table(header))


@pytest.mark.parametrize(
    ("content", "given", "message"),
    [
        (at2(), {"units": "gal"}, "states its units as g, but gal was given"),
        (at2(), {"dt": 0.01}, "step is 0.02 s, but dt = 0.01"),
        (at2(), {"units": "cm/s"}, "not a unit of acceleration"),
        (ONE_COLUMN, {"units": "g"}, "neither a time column nor a time step"),
        (ONE_COLUMN, {"units": "g", "dt": 50}, "a rate of 100 Hz is a step"),
        (ONE_COLUMN, {"units": "g", "dt": float("nan")}, "not that of an accelerogram"),
        (table("dt = 0.01\nt,acc (g)"), {}, "header gives a time step of 0.01"),
        (table("time (min),acc (g)"), {}, "in neither s nor ms"),
        (table("time_us,acc (g)"), {}, "in neither s nor ms"),
        (files.cosmos(units="counts(50)"), {}, "counts, with no scale factor"),
        (files.smc(rate=1.7e38), {}, "uneven"),
        (block(SAMPLES, 5, "12.8f"), {"units": "g", "dt": DT}, "may be 5 channels"),
        (table("t,acc (g)", "{t:.2f},{g:.8f}").replace(".", ","), {}, "both as decimal marks and between"),
    ],
)
def test_what_is_missing_or_contradictory_is_refused(read, content, given, message):
    with pytest.raises(InputError, match=message):
        read(content, **given)


def test_the_user_supplies_what_a_bare_column_lacks(read):
    assert_is_the_record(read(ONE_COLUMN, units="g", dt=DT).channels[0])


@pytest.mark.parametrize(("row", "units", "word"), [("{t},{gal}", "g", "large"), ("{t},{g}", "gal", "small")])
def test_an_implausible_peak_draws_a_warning(read, row, units, word):
    (warning,) = read(table("", row), units=units).warnings
    assert f"implausibly {word}" in warning


@pytest.mark.parametrize(
    ("content", "name", "quantity"),
    [
        (at2(kind="VELOCITY TIME SERIES IN UNITS OF CM/S"), "a.AT2", "velocity"),
        (at2(kind="DISPLACEMENT TIME SERIES IN UNITS OF CM"), "a.AT2", "displacement"),
        (table(""), "a.VT2", "velocity"),
        (table("time,velocity"), "a.csv", "velocity"),
        (table("time,NS (cm/s)"), "a.csv", "velocity"),
        (table("waktu,perpindahan (mm)"), "a.csv", "displacement"),
        (table("Ground velocity at Sleman"), "a.csv", "velocity"),
        (table("Period (s),Acceleration (g)"), "a.csv", "spectrum"),
        (table("T,Sa (g)"), "a.csv", "spectrum"),
        (table("T (s),Acceleration (g)").replace("-", ""), "a.csv", "spectrum"),
        (table("").replace("-", ""), "a.csv", "spectrum"),
        ("0 0.4\n0.1 1.0\n0.6 1.0\n1 0.6\n4 0.15\n", "a.txt", "spectrum"),
        (files.esm(kind="VELOCITY"), "a.asc", "velocity"),
        (files.esm(kind="ACCELERATION RESPONSE SPECTRUM"), "a.asc", "spectrum"),
        (files.cosmos(quantity="displacement", units="cm(06)"), "a.v2c", "displacement"),
        (files.smc(kind="3 VELOCITY"), "a.smc", "velocity"),
    ],
)
def test_other_quantities_are_refused_by_name_even_with_units_given(read, content, name, quantity):
    with pytest.raises(NotARecordError, match=quantity):
        read(content, name, units="g")


def test_unheaded_velocity_and_displacement_columns_are_not_taken_for_components(read):
    time = 0.01 * np.arange(300)
    columns = np.c_[time, np.cos(7 * time), np.sin(7 * time) / 7, -np.cos(7 * time) / 49]
    found = read(block(columns.ravel(), 4, "12.6f"), units="g")
    assert [motion.peak for motion in found.channels] == [1.0]
    assert "integral" in found.warnings[0]


@pytest.mark.parametrize(
    ("content", "name"),
    [(at2(label), "a.AT2") for label in ("UP", "DWN", "V", "UD", "Z", "HNZ", "VERT", "UP (USGS, 117)")]
    + [(table(f"time,{label} (g)"), "a.csv") for label in ("UD", "Acc Z", "az", "vertikal", "U-D")]
    + [(table(f"time,{label} (g)"), "a.csv") for label in ("HHZ", "SHZ", "UpDown", "AccelerationZ", "Atas-Bawah")]
    + [(table(), name) for name in ("kobe_UD.txt", "CHY101-V.csv", "H-DLTDWN.txt", "a.HNZ.txt")]
    + [(table("Component: Up\nt,acc (g)"), "a.csv"), (files.esm("HNZ"), "a"), (files.cosmos(400), "a")]
    + [(files.smc(from_up=0), "a"), (files.knet("U-D"), "a"), (files.knet("6"), "a")],
)
def test_a_vertical_channel_is_marked(read, content, name):
    assert read(content, name).channels[0].vertical


@pytest.mark.parametrize("name", ["kobe_v2.csv", "upland_090.csv", "scaled up twice.csv", "vernon.csv"])
def test_a_name_that_only_resembles_a_vertical_one_is_not_marked(read, name):
    assert not read(table(), name).channels[0].vertical


@pytest.mark.parametrize(("rate", "form"), [(128, ".3f"), (60, ".3f"), (200, ".2f"), (80, ".2f"), (256, ".4g")])
def test_rounded_times_give_the_exact_step(read, rate, form):
    rows = "".join(f"{i / rate:{form}},{SAMPLES[i % 40]}\n" for i in range(2000))
    assert read("time,acc (g)\n" + rows).channels[0].dt == pytest.approx(1 / rate, rel=1e-12)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (with_line(table(), 12, None), "line 12: there is a gap"),
        (with_line(table(dt=0.01), 21, None), "line 21: there is a gap"),
        (with_line(table(), 12, "0.21,0.1"), "line 12: the time steps are uneven"),
        (with_line(table(), 12, "0.18,0.1"), "line 12: the time does not advance"),
        (table() + table("", start=0.79, dt=0.01), "uneven|gap"),
        (with_line(table(), 12, "0.20,NaN"), "line 12: 'NaN' is not a number"),
        (with_line(table(), 12, "0.20,"), "line 12: column 2 has no value"),
        (with_line(table(), 12, "0.20,oops"), "line 12: 'oops' is not a number"),
        (with_line(table(), 12, "page two"), "line 12: the text 'page two'"),
        (with_line(table(), 2, "n/a,0.1"), "line 2: 'n/a' is not a number"),
        (with_line(table(), 41, "0.78"), "line 41: column 2 has no value"),
        (with_line(table("dt=0.02 units: g", "{g}"), 9, ""), "line 9: this line has no value"),
        (with_line(at2(), 7, "0.1 0.1 nan 0.1 0.1"), "line 7: 'nan' is not a number"),
        (with_line(at2(), 7, "0.1 0.1 ******** 0.1 0.1"), "line 7: '\\*+' is not a number"),
        (with_line(at2(), 7, None), "line 11: the header promises 40 values, but they end here after only 35"),
        (at2(size="NPTS= 35, DT= .02"), "line 12: the header promises 35 values, but there are more"),
        (table("NPTS: 50\nt,acc (g)"), "line 42: the header promises 50"),
        (with_line(files.esm(), 20, None), "line 50: the header promises 40"),
        (with_line(files.csmip(), 5, None), "line 7: the header promises 40"),
        (with_line(files.cosmos(), 55, None), "promises 40"),
        (with_line(files.smc(), 30, None), "line 32: the header promises 40"),
        (with_line(files.geonet(), 28, None), "fewer values than its header promises"),
        (with_line(files.knet(), 19, None), "line 21: the header promises 40"),
        (files.cwb(seconds=60), "line 47: the header promises 3000"),
    ],
)
def test_a_fault_in_the_samples_is_refused_with_its_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", "\r\r\n"])
def test_encodings_line_ends_and_accented_paths_change_nothing(read, encoding, line_end):
    text = table("Düzce\ntime,acc (cm/s²)", "{t:.2f},{gal}").replace("\n", line_end)
    assert_is_the_record(read(text.encode(encoding), "données brutes/Düzce 1999.csv").channels[0])


def test_a_workbook_gives_the_channels_of_every_sheet_that_has_a_record(tmp_path):
    rows = [["A title"], [], [None, "Time (s)", "Acc (gal)"], *([None, i * DT, a] for i, a in enumerate(GAL))]
    found = read_record(save_workbook(tmp_path / "a.dat", Notes=[["From the archive"]], NS=rows, UD=rows))
    assert [(x.name, x.vertical) for x in found.channels] == [("NS Acc (gal)", False), ("UD Acc (gal)", True)]
    assert_is_the_record(found.channels[0])


def test_components_in_columns_may_differ_in_length(read):
    lines = table("t,NS (gal),EW (gal)", "{t:.2f},{gal},{other}").splitlines()
    found = read("\n".join(lines[:31] + [line.rpartition(",")[0] for line in lines[31:]]))
    assert_is_the_record(found.channels[0])
    assert_is_the_record(found.channels[1], -SAMPLES[:30] / 2)
    assert "40, 30" in found.warnings[0]


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(MAX_BYTES + 10**6)
    with pytest.raises(InputError, match="above the limit of 250 MB"):
        read_record(tmp_path / "huge.txt")


def test_twenty_minutes_at_one_kilohertz_are_read(read):
    header = at2(values=[], size="NPTS= 1200000, DT= .001")
    assert len(read(header + block(SAMPLES, 5, "15.7E") * 30_000).channels[0].acceleration) == 1_200_000


def test_without_obspy_its_formats_name_the_command_that_installs_it(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match=r"miniSEED.*pip install.* obspy"):
        read(b"000001D ABC    HNEXX" + bytes(500))


@given(
    samples=st.lists(st.integers(-(10**6), 10**6), min_size=5, max_size=60).filter(lambda x: min(x) < 0),
    step=st.sampled_from([0.001, 0.0025, 0.005, 0.01, 0.02]),
    start=st.integers(0, 500),
    marks=st.sampled_from([",.", ";,", ";.", "\t,", "\t.", " .", " ,", "|."]),
    form=st.sampled_from([".3f", ".6e", "+.4f"]),
)
@settings(max_examples=150)
def test_any_table_that_is_written_is_read_back(read, samples, step, start, marks, form):
    rows = [f"{(start + i) * step:.4f}_{value / 1000:{form}}" for i, value in enumerate(samples)]
    text = "\n".join(["time_acc(gal)", *rows]).replace(".", marks[1]).replace("_", marks[0])
    (motion,) = read(text).channels
    assert motion.dt == step
    np.testing.assert_allclose(motion.acceleration, np.array(samples) / 980_665, rtol=1e-12)


@given(length=st.integers(12, 400), lost=st.floats(0.1, 0.9), step=st.sampled_from([0.005, 0.01, 0.02]))
def test_one_lost_row_is_always_found(read, length, lost, step):
    rows = [f"{i * step:.3f},{SAMPLES[i % 40]}" for i in range(length) if i != int(lost * length)]
    with pytest.raises(InputError, match=f"line {int(lost * length) + 2}: there is a gap"):
        read("\n".join(["t,acc (g)", *rows]))


@given(
    text=st.sampled_from([*SAME_RECORD.values(), files.csmip(), files.geonet(), files.cwb(), files.knet()]),
    at=st.floats(0, 1),
    cut=st.sampled_from([0, 1, 3, 40, 10**6]),
    insert=st.text('0123456789-+.,;eE"#\n\t x', max_size=4),
)
@settings(max_examples=400)
def test_a_damaged_file_gives_finite_samples_or_a_message_and_never_a_crash(read, text, at, cut, insert):
    start = int(at**2 * len(text))
    with contextlib.suppress(InputError):
        for motion in read(text[:start] + insert + text[start + cut :]).channels:
            assert np.isfinite(motion.acceleration).all()
            assert motion.dt > 0


def test_utara_selatan_is_horizontal(read):
    assert not read(table("waktu,U-S (g)")).channels[0].vertical


@pytest.mark.parametrize(
    "header",
    [f"time,acc {units}" for units in ("(milli-g)", "(\u00b5g)", "(\u00b5m/s2)", "(% of g)", "(g x 981)", "x 100 (g)")]
    + ["Units: g / 100\ntime,acc", "Units: g (x 0.001)\ntime,acc"],
)
def test_a_unit_with_a_prefix_or_a_factor_is_not_read_as_the_plain_unit(read, header):
    with pytest.raises(InputError, match="does not state its units"):
        read(table(header))
    assert_is_the_record(read(table(header), units="mg").channels[0], np.array(SAMPLES) / 1000)


@pytest.mark.parametrize("label", ["Millikan (g)", "acc_x1 (g)", "Kobe x 090 (g)"])
def test_a_name_is_not_taken_for_a_prefix_or_a_factor(read, label):
    assert_is_the_record(read(table(f"time,{label}")).channels[0])


def test_a_factor_without_units_is_not_applied_and_draws_a_warning(read):
    found = read(table("Units: g\nScale factor: 0.001\ntime,acc"))
    assert_is_the_record(found.channels[0])
    assert "factor of 0.001" in found.warnings[0]
