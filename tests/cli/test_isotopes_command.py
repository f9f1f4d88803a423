"""cartsum isotopes: its columns, its two kinds of file, its plot and its refusals."""

import json
import re
import resource
import subprocess
from xml.etree import ElementTree

import pytest

HAEMOGLOBIN = "C2952H4664N812O832S8Fe4"
SVG = "{http://www.w3.org/2000/svg}"


def column(result, name):
    return [float(row[name]) for row in result.rows]


def test_default_is_a_coverage_most_probable_first(cartsum):
    result = cartsum("isotopes", "C6H12O6")
    assert result.lines[0] == "mass,probability"
    assert result.out == cartsum("isotopes", "C6H12O6", "--coverage", "99.9%").out
    assert column(result, "mass")[0] == pytest.approx(180.063388, abs=1e-6)
    probabilities = column(result, "probability")
    assert probabilities == sorted(probabilities, reverse=True)
    assert sum(probabilities[:-1]) < 0.999 <= sum(probabilities)


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        (["SnCl4", "--coverage", 0.99], 33),
        (["SnCl4", "-k", "1e1"], 10),
        (["SnCl4", "-k", 0], 0),
        (["SnCl4", "--threshold", 1], 1),
        (["H2O", "--coverage", 1], 9),
        (["H2O", "--all"], 9),
        (["H2O", "--all", "--aggregate"], 5),
        (["C6H12O6", "--threshold", 0.01], 3),
    ],
)
def test_queries(cartsum, arguments, count):
    assert len(cartsum("isotopes", *arguments).rows) == count


def test_orders_and_the_stream_hold_the_same_rows(cartsum):
    query = ["isotopes", "Sn4Br40", "--counts", "--coverage", 1]
    rows = cartsum(*query).lines
    by_mass = cartsum(*query, "--sort", "mass")
    assert len(rows) == 1 + 715 * 41
    assert rows == cartsum(*query[:3], "--all").lines
    assert sorted(rows) == sorted(by_mass.lines) == sorted(cartsum(*query, "--sort", "none").lines)
    assert column(by_mass, "mass") == sorted(column(by_mass, "mass"))


def test_a_closed_pipe_ends_the_stream_quietly(program):
    command = [*program, "isotopes", HAEMOGLOBIN, "--all"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        lines = [process.stdout.readline() for _ in range(2)]
        process.stdout.close()
        assert process.stderr.read() == b""
    assert lines[1].startswith(b"65317.37963")


def test_ions(cartsum):
    result = cartsum("isotopes", "C6H12O6", "--adduct", "[M+H]+", "-k", 1)
    assert column(result, "mz") == pytest.approx([181.070665], abs=1e-6)
    result = cartsum("isotopes", "SO4", "--charge", -2, "-k", 1)
    assert column(result, "mz") == pytest.approx([47.976413], abs=1e-6)


def test_several_formulas_share_their_columns(cartsum):
    result = cartsum("isotopes", "NaF", "D3O+", "CF4", "-k", 1, "--counts")
    assert result.lines[0] == "formula,mz,probability,charge,12C,13C,2H,19F,23Na,16O,17O,18O"
    assert [line.split(",", 3)[::3] for line in result.lines[1:]] == [
        ["NaF", "0,0,0,0,1,1,0,0,0"],
        ["D3O+", "1,0,0,3,0,0,1,0,0"],
        ["CF4", "0,1,0,0,4,0,0,0,0"],
    ]


def test_summary(cartsum):
    result = cartsum("isotopes", "--peptide", "DRVYIHPF", "--summary", "--format", "jsonl")
    assert json.loads(result.out) == {
        "formula": "DRVYIHPF",
        "composition": "C50H71N13O12",
        "charge": 0,
        "monoisotopic_mass": pytest.approx(1045.5345, abs=1e-4),
        "average_mass": pytest.approx(1046.18, abs=0.01),
    }


@pytest.mark.parametrize(
    "content",
    [
        "C6 H12 O6\nNaCl\n",
        "# sugars, salts\r\n\r\n  C6 H12 O6 \r\nNaCl",
        "\ufeffFormula\rC6 H12 O6\rNaCl\r",
        "formula\nC6 H12 O6\nNaCl\n".encode("utf-16"),
        'name,formula\n"sugar, grape",C6 H12 O6\nsalt,"NaCl"\n',
        "Stock list\n\n;FORMULA;price\n;C6 H12 O6;1,50\n;;\n;NaCl;2\n",
        "formula\tnote\nC6 H12 O6\tsweet, white\nNaCl\t\n",
        "formula\tnote\nC6 H12 O6\tsweet\nNaCl\n",
        "formula,note\nC6 H12 O6,sweet\nNaCl,salty; white\n",
    ],
)
def test_lists_as_people_save_them(cartsum, write, content):
    expected = cartsum("isotopes", "C6 H12 O6", "NaCl").out
    assert cartsum("isotopes", "--file", write(content), "--keep", "").out == expected
    assert cartsum("isotopes", "-", "--keep", "", stdin=content).out == expected


def test_a_list_may_give_each_row_its_ion(cartsum, write):
    path = write("id,SMF,adduct,charge\n1,C6H12O6,[M+H]+,\n2,SO4,,2-\n")
    result = cartsum("isotopes", "-f", path, "--column", "smf", "-k", 1)
    assert result.lines[0] == "formula,adduct,mz,probability,charge,id"
    assert column(result, "mz") == pytest.approx([181.070665, 47.976413], abs=1e-6)


def test_only_a_blank_charge_is_left_to_the_flag(cartsum):
    content = "formula,charge\nH2O,0\nH2O,\nH2O,-1\n"
    result = cartsum("isotopes", "-", "--charge", 2, "--summary", stdin=content)
    assert column(result, "charge") == [0, 2, -1]


def test_a_line_above_a_lone_heading_is_not_skipped_in_silence(cartsum):
    assert "line 1: 'H2O' is skipped" in cartsum("isotopes", "-", stdin="H2O\nformula\nCO\n").err


def test_a_list_of_peptides(cartsum):
    for flags, content in ([], "sequence\nPEPTIDE\nGG\n"), (["--peptide"], "PEPTIDE\nGG\n"):
        result = cartsum("isotopes", "-", "--summary", *flags, stdin=content)
        assert [row["composition"] for row in result.rows] == ["C34H53N7O15", "C4H8N2O3"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("H2O\n\nXx2\n", 'line 3: formula "Xx2", character 1'),
        ("water,H2O\nsalt,NaCl\n", "--column"),
        ("formula\n", "no formula"),
        ("name,formula\nwater,\nsalt,NaCl\n", "line 2"),
        ("formula,charge\nH2O,1.5\n", "not a charge"),
    ],
)
def test_a_bad_list_prints_no_rows(cartsum, write, content, message):
    result = cartsum("isotopes", "--file", write(content), status=1)
    assert message in result.err and result.out == ""


@pytest.mark.parametrize(
    "content",
    [
        "isotope,abundance\n12C,0.25\n13C,0.75\n",
        "12C 0.25\n13C 0.75\n14C 0\n",
        "C-12;25%\nC-13;75%\n",
        "C,12,0.25\nC,13,0.75\n",
        "C,12,12.0,0.25\nC,13,13.00335483507,0.75\n",
        "Enriched\r\n\r\nElement;Mass;Abundance\r\nC;12;0,25\r\nC;13,00335483507;0,75\r\n",
        "abundance\tsymbol\tmass number\tmass\n0.25\tC\t12\t\n0.75\tC\t13\t\n".encode("utf-16"),
    ],
)
def test_tables_as_people_save_them(cartsum, write, content):
    result = cartsum("isotopes", "C2", "--table", write(content))
    assert column(result, "probability") == pytest.approx([9 / 16, 6 / 16, 1 / 16])
    assert column(result, "mass")[0] == 2 * 13.00335483507


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("isotope,abundance\n2H,1\n12C,0.2\n13C,0.7\n", "line 3: .*C add up to 0.9,"),
        ("12C,25\n13C,75\n", "line 1: .*percentages"),
        ("12C,0.5\n13c,0.5\n", "line 2: .*letter case"),
        ("12C,0.5\n1.3C,0.5\n", "line 2.*not an element or an isotope"),
        ("isotope,abundance\n12C,\n13C,1\n", "line 2.*write 0"),
        ("element,mass,abundance\nC,,0.5\nC,13,0.5\n", "line 2.*neither a mass"),
        ("element,isotope,abundance\nC,15N,1\n", "line 2.*disagrees"),
        ("nuclide,share\n13C,1\n", "needs the columns"),
    ],
)
def test_bad_tables(cartsum, write, content, message):
    assert re.search(message, cartsum("isotopes", "C2", "--table", write(content), status=1).err)


def test_plot_draws_each_peak_to_scale(cartsum, tmp_path):
    path = tmp_path / "plot.svg"
    result = cartsum("isotopes", "Br2", "NH4+", "--sort", "mass", "--plot", path)
    assert result.out == cartsum("isotopes", "Br2", "NH4+", "--sort", "mass").out
    bromine, ammonium = ElementTree.parse(path).findall(f"{SVG}g")
    assert {"Br2", "Mass (Da)", "159.8346"} <= set(bromine.itertext())
    assert "m/z" in set(ammonium.itertext())
    sticks = re.findall(r"M\S+ (\d+)V([\d.]+)", bromine.find("*[@class='peaks']").get("d"))
    heights = [float(foot) - float(top) for foot, top in sticks]
    shares = [height / sum(heights) for height in heights]
    assert shares == pytest.approx(column(result, "probability")[:3], abs=1e-3)


@pytest.mark.parametrize("query", [["Na"], ["Na", "-k", 0], [HAEMOGLOBIN, "-k", 30000]])
def test_any_plot_is_small_and_well_formed(cartsum, tmp_path, query):
    path = tmp_path / "plot.svg"
    cartsum("isotopes", *query, "--plot", path)
    assert ElementTree.parse(path).getroot().tag == f"{SVG}svg"
    assert path.stat().st_size < 40000 and not re.search(r"\b(nan|inf)\b", path.read_text())


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["H2O", "--coverage", 0],
        ["H2O", "--coverage", 99],
        ["H2O", "--threshold", 2],
        ["H2O", "-k", 1, "--coverage", 0.5],
        ["H2O", "--aggregate", "--counts"],
        ["H2O", "--all", "--sort", "mass"],
        ["H2O", "--charge", "1e10"],
        ["H2O", "--plot", "-"],
    ],
)
def test_bad_usage(cartsum, arguments):
    assert "--help" in cartsum("isotopes", *arguments, status=2).err


def test_a_failure_leaves_no_plot(cartsum, tmp_path):
    result = cartsum("isotopes", "H2O", "co2", "--plot", tmp_path / "plot.svg", status=1)
    assert "letter case" in result.err
    assert result.out == "" and not list(tmp_path.iterdir())


def test_refusals_within_two_gigabytes_of_address_space(cartsum, program, write):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (2000000 * 1024,) * 2)

    if subprocess.run([*program, "--version"], preexec_fn=limit, capture_output=True).returncode:
        pytest.skip("a sanitizer or an emulator needs more address space than this")
    result = cartsum("isotopes", HAEMOGLOBIN, "--coverage", 1, status=1, preexec_fn=limit)
    assert "memory limit" in result.err and "lower coverage" in result.err
    nested = write("(" * 100000 + "C" + ")" * 100000)
    assert "nested" in cartsum("isotopes", "-f", nested, status=1, preexec_fn=limit).err
