"""Writes the files of this folder with the programs that people save tables with.

It needs R, the shells of SQLite and PostgreSQL, and a server that psql reaches by its usual
variables. The files are committed, so the tests need none of these. Each name starts with its
program: R 4.2, pandas, NumPy, SQLite 3.40 or psql 15.
"""

import os
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd

R_SCRIPT = """
wide <- data.frame(a = c(10.5, 11, 12), b = c(20, 21.25, 22))
long <- data.frame(part = c("Main frame", "Main frame", "Motor", "Motor"),
                   supplier = c("Acme, Inc.", "B", "C", "D"), price = c(10.5, 12, 20, 25))
tables <- list(wide = wide, long = long, sorted = wide[3:1, ], vector = c(30.5, 31, 32),
               matrix = unname(as.matrix(wide)))
for (name in names(tables)) {
  write.csv(tables[[name]], paste0("r-", name, ".csv"))
  write.csv2(tables[[name]], paste0("r-", name, "-csv2.csv"))
  write.table(tables[[name]], paste0("r-", name, ".txt"))
}
write.table(wide, "r-wide-tabs.tsv", sep = "\\t", quote = FALSE)
write.table(wide[3:1, ], "r-sorted-unquoted.txt", quote = FALSE)
write.csv(read.csv("r-wide.csv"), "r-wide-twice.csv")
write.csv2(data.frame(a = c(10.375, 11.125), b = c(20.125, 21.375)), "r-thousandths-csv2.csv")
write.csv(cbind(rownames = rownames(wide), wide), "r-rownames.csv", row.names = FALSE)
writeLines(capture.output(print(wide)), "r-printed.txt")
write.table(data.frame(north = c(10, 7), south = c(12, 5), row.names = c("frame", "motor")),
            "r-named-rows.txt")
write.csv(addmargins(xtabs(price ~ part + c("x", "y", "x", "y"), long)), "r-margins.csv")
write.csv(data.frame(tree = factor(c(3, 3, 8, 8)), girth = c(10, 12, 7, 5)), "r-factor.csv")
write.csv(data.frame(year = c(2019, 2021, 2024), wide), "r-years.csv")
write.csv(data.frame(kg = c(17, 20), total = c(20, 35)), "r-prior.csv")
write.csv(data.frame(dose = c("5 mg", "10 mg", "20 mg"), response = c(1.5, 2.5, 4.1)),
          "r-units.csv", row.names = FALSE, quote = FALSE)
"""

TABLES = """
create temporary table wide (a real, b real);
insert into wide values (10.5, 20), (11, 21.25), (12, 22);
create temporary table long (id integer, part text, supplier text, price real);
insert into long values (1, 'Main frame', 'Acme', 10.5), (2, 'Main frame', 'B', 12),
                        (3, 'Motor', 'C', 20), (4, 'Motor', 'D', 25);
create temporary table ids (part_id integer, supplier_id integer, price integer);
insert into ids values (1, 101, 10), (1, 102, 12), (2, 101, 7), (2, 103, 5);
create temporary table offers (part text, supplier text, price integer, currency text);
insert into offers values ('F', 'A', 10, 'USD'), ('F', 'B', 900, 'JPY'), ('M', 'C', 7, 'EUR');
"""
ROLLUP = "select part, coalesce(supplier, 'Subtotal') as supplier, sum(price) as price from long \
group by part, rollup (supplier) order by part, grouping(supplier), 2"

SHELLS = {
    "sqlite-long.txt": ("sqlite3", "select * from long"),
    "sqlite-long-header.txt": ("sqlite3 -header", "select * from long"),
    "sqlite-long-column.txt": ("sqlite3 -header -column", "select * from long"),
    "sqlite-long.csv": ("sqlite3 -header -csv", "select * from long"),
    "sqlite-wide-column.txt": ("sqlite3 -header -column", "select * from wide"),
    "sqlite-wide-rowid.csv": ("sqlite3 -header -csv", "select rowid, * from wide"),
    "sqlite-wide-bare.txt": ("sqlite3", "select rowid, * from wide"),
    "sqlite-ids.csv": ("sqlite3 -header -csv", "select * from ids"),
    "sqlite-currencies.csv": ("sqlite3 -header -csv", "select * from offers"),
    "psql-long.txt": ("psql -q", "select * from long"),
    "psql-wide.txt": ("psql -q", "select * from wide"),
    "psql-vector.txt": ("psql -q", "select a + b as x from wide"),
    "psql-long-unaligned.txt": ("psql -q -A", "select * from long"),
    "psql-wide-unaligned.txt": ("psql -q -A", "select * from wide"),
    "psql-long-copy.tsv": ("psql -q", "copy long to stdout"),
    "psql-rollup.csv": ("psql -q --csv", ROLLUP),
}


def write_with_shells():
    for name, (shell, query) in SHELLS.items():
        with open(name, "wb") as file:
            script = f"{TABLES}{query};\n".encode()
            subprocess.run(shell.split(), input=script, stdout=file, check=True)


def records(headings, *rows):
    return pd.DataFrame(rows, columns=headings.split(","))


def write_with_pandas():
    wide = pd.DataFrame({"a": [10.5, 11, 12], "b": [20, 21.25, 22]})
    long = records(
        "part,supplier,price", ("F", "A", 10.5), ("F", "B", 12), ("M", "C", 20), ("M", "D", 25)
    )
    wide.to_csv("pandas-wide.csv")
    long.to_csv("pandas-long.csv")
    wide[::-1].to_csv("pandas-sorted.csv")
    wide.reset_index().to_csv("pandas-reset.csv")
    pd.read_csv("pandas-wide.csv").to_csv("pandas-twice.csv")
    wide.to_csv("pandas-no-header.csv", header=False)
    Path("pandas-printed.txt").write_text(wide.to_string() + "\n")
    pd.DataFrame({"before": [10, 11, 12]}).to_csv("pandas-one-column.csv")
    pd.Series([30.5, 31, 32]).to_csv("pandas-series.csv")
    pd.Series([10.5, 20.5, 30.5]).to_csv("pandas-series-no-index.csv", index=False)
    pd.Series([0, None, 5], name="a").to_csv("pandas-series-hole.csv", index=False)
    pd.Series({17: 20, 20: 35}).to_csv("pandas-prior.csv")
    matrix = pd.DataFrame([[10.5, 12, 14], [7, 5.25, 9]])
    matrix.to_csv("pandas-matrix.csv")
    matrix.to_csv("pandas-matrix-no-index.csv", index=False)
    sales = pd.DataFrame({2019: [10, 11], 2020: [20, 21]}, index=["north", "south"])
    sales.to_csv("pandas-years-corner.csv")
    sales.rename_axis("region").to_csv("pandas-years.csv")
    by_source = long.assign(supplier=list("xyxy"))
    by_source.pivot_table("price", "part", "supplier", "sum", margins=True).to_csv(
        "pandas-margins.csv"
    )
    np.savetxt("numpy-header.txt", [[10, 20], [11, 21], [12, 22]], fmt="%d", header="a b")
    np.savetxt("numpy-header.csv", wide, delimiter=",", header="a,b")


def write_reports():
    """Tables that were made for people to read."""
    reports = {
        "hash-rows": records(
            "part,price,supplier",
            *[("#4 nut", 1, "A"), ("#4 nut", 2, "B"), ("bolt", 5, "C"), ("bolt", 6, "D")],
        ),
        "price-each": records(
            "part,supplier,qty,Price (USD)",
            *[("F", "A", 1, "$10/ea"), ("F", "B", 2, "$12/ea"), ("M", "C", 1, "$7/ea")],
        ),
        "price-tbd": records(
            "part,supplier,stock,unit price",
            *[("F", "A", 5, "TBD"), ("F", "B", 9, 12), ("M", "C", 3, "TBD")],
        ),
        "resistors": records(
            "Part,Value,Supplier,Price",
            *[("R1", 100, "A", 0.10), ("R1", 100, "B", 0.08), ("R2", 470, "A", 0.12)],
        ),
        "subtotal": records(
            "part,supplier,price",
            *[("F", "A", 10), ("F", "B", 12), ("Subtotal", None, 22), ("M", "C", 7), ("M", "D", 5)],
        ),
        "mean": records("name,score", ("a", 1), ("b", 2), ("c", 30), ("Mean", 11)),
        "prior-total": records("kg,total", (17, 20), (20, 35)),
    }
    for name, frame in reports.items():
        frame.to_csv(f"pandas-{name}.csv", index=False)


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    subprocess.run(["Rscript", "-"], input=R_SCRIPT.encode(), check=True)
    write_with_shells()
    write_with_pandas()
    write_reports()
