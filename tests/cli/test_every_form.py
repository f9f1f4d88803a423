"""One random problem has one answer, in whichever form it is saved, for every command."""

import gzip
import io
import itertools
import json
import random
import subprocess
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from tabulate import tabulate


def written(write) -> bytes:
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def from_sqlite(frame: pd.DataFrame, mode: str) -> bytes:
    rows = ", ".join(
        f"({json.dumps(row)[1:-1]})" for row in json.loads(frame.to_json(orient="values"))
    )
    query = f"with t({', '.join(frame)}) as (values {rows}) select * from t".replace('"', "'")
    return subprocess.check_output(["sqlite3", mode, "-header", ":memory:", query])


def table_forms(frame: pd.DataFrame) -> dict[str, bytes | str]:
    """A data frame in each format that has headings."""
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    columns = {name: np.array(frame[name].dropna().tolist()) for name in frame}
    forms = {
        "csv": frame.to_csv(index=False),
        "tsv in UTF-16": frame.to_csv(index=False, sep="\t").encode("utf-16"),
        "records": frame.to_json(orient="records"),
        "lines": frame.to_json(orient="records", lines=True),
        "pandas": frame.to_json(),
        "split": frame.to_json(orient="split"),
        "lists": json.dumps({name: values.tolist() for name, values in columns.items()}),
        "markdown": tabulate(cells, list(frame), "pipe", floatfmt=""),
        "grid": tabulate(cells, list(frame), "grid", floatfmt=""),
        "box": from_sqlite(frame, "-box"),
        "npz": written(lambda out: np.savez_compressed(out, **columns)),
    }
    for engine in ("openpyxl", "xlsxwriter"):
        forms[engine] = written(lambda out, e=engine: frame.to_excel(out, index=False, engine=e))
    for name in ("csv", "lines", "markdown"):
        forms[f"{name}.gz"] = gzip.compress(forms[name].encode())
    forms["xlsx.gz"] = gzip.compress(forms["openpyxl"])
    return forms


def problem_forms(arrays: list[list[float]]) -> dict[str, bytes | str]:
    named = {f"part_{chr(97 + i)}": array for i, array in enumerate(arrays)}
    options = [(name, f"s{j}", x) for name, array in named.items() for j, x in enumerate(array)]
    long = pd.DataFrame(options, columns=["part", "supplier", "price"])
    wide = pd.DataFrame({name: pd.Series(array) for name, array in named.items()})
    forms = {
        "rows": "\n".join(" ".join(map(repr, array)) for array in arrays),
        "rows in JSON": json.dumps(arrays),
        "rows in JSON Lines": "\n".join(map(json.dumps, arrays)),
        "rows in xlsx": written(lambda out: wide.T.to_excel(out, index=False, header=False)),
    }
    if len(set(map(len, arrays))) == 1:
        forms["npy"] = written(lambda out: np.save(out, arrays))
        forms["npy.gz"] = gzip.compress(forms["npy"])
        forms["matrix in npz"] = written(lambda out: np.savez(out, arrays))
    for layout, frame in (("long", long), ("wide", wide)):
        forms |= {f"{layout} {name}": form for name, form in table_forms(frame).items()}
    return forms


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.extended
def test_every_form_gives_the_same_sums(cartsum, seed):
    rng = random.Random(seed)
    places = seed % 4
    lengths = [rng.randint(2, 5) if seed % 3 else 3 for _ in range(rng.randint(2, 4))]
    exact = [
        [Decimal(rng.randint(-(10**6), 10**6)).scaleb(-places) for _ in range(n)] for n in lengths
    ]
    wanted = sorted(map(sum, itertools.product(*exact)))
    arrays = [[float(x) if places else int(x) for x in array] for array in exact]
    for name, content in problem_forms(arrays).items():
        # NumPy's files hold doubles, which stand for decimals only if told so.
        flags = ("--decimals", places) if "np" in name.split()[-1][:2] else ()
        result = cartsum("top", "-", "--all", "--values-only", *flags, stdin=content)
        assert (list(map(Decimal, result.lines)), result.err) == (wanted, ""), name


SAMPLES = {"x": [11, 35, 22], "y": [40, 17, 19]}


@pytest.mark.parametrize(
    ("words", "columns"),
    [
        ("kth - -k 4", SAMPLES),
        ("count - --limit 50", SAMPLES),
        ("maxconv -", SAMPLES),
        ("stats shift - -c y -c x", SAMPLES),
        ("top parts.csv -k 3 --weight kg --prior -", {"total": [5, 3], "term": [-9, 4]}),
        ("isotopes -k 2 --file -", {"formula": ["[13C]H4", "C6H12O6"], "charge": [1, 2]}),
        ("isotopes C9 -k 2 --table -", {"isotope": ["12C", "13C"], "abundance": [0.25, 0.75]}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.extended
def test_every_command_reads_every_form(cartsum, write, tmp_path, words, columns):
    write("part,label,value,kg\na,p,1,1\na,q,2,3\nb,r,5,2\n", "parts.csv")
    forms = table_forms(pd.DataFrame(columns))
    wanted = cartsum(*words.split(), stdin=forms["csv"], cwd=tmp_path).out
    for name, content in forms.items():
        assert cartsum(*words.split(), stdin=content, cwd=tmp_path).out == wanted, name
