"""The lint fails files that call each other in a cycle, and a struct name with two meanings."""

import sys

import pytest

from projects import ROOT, run

A_CALLS_B = "int a(void) {\n    return b();\n}\n"
B_CALLS_A = "int b(void) { return a(); }\n"
STRUCT = "typedef struct entry {\n    int x;\n} entry;\n"


def check(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    run(sys.executable, ROOT / "scripts/check_cycles.py", root)


@pytest.mark.parametrize(
    "b",
    [
        "int b(void) { return b(); }\n",
        'int b(void) { return puts("a()"); /* a() */ }\n',
        "int b(void) { return p->a + q.a; }\n",
        "static int a(void) { return 0; }\n" + B_CALLS_A,
    ],
)
def test_calls_in_one_direction_pass(tmp_path, b):
    check(tmp_path, {"src/x/a.c": A_CALLS_B, "src/x/b.c": b})


@pytest.mark.parametrize(
    "files",
    [
        {"b.c": B_CALLS_A},
        {"b.c": "int b(void) { return c(); }\n", "c.c": "int\nc(int x,\n  int y) { a(); }\n"},
        {"b.c": "static int (*table[])(void) = {a};\nint b(void) { return 0; }\n"},
        {"b.c": "", "b.h": "static inline " + B_CALLS_A},
        {"b.c": "int b(void) { return c(); }\n", "c.h": "static inline int c(void) { a(); }\n"},
    ],
    ids=["two files", "three files", "pointer", "own header", "shared header"],
)
@pytest.mark.parametrize("folder", ["src/x", "cli/x"])
def test_a_cycle_fails(tmp_path, folder, files):
    files = {f"{folder}/{name}": text for name, text in {"a.c": A_CALLS_B, **files}.items()}
    with pytest.raises(AssertionError, match=f"{folder}: a cycle of calls: .*a.c uses b of b.c"):
        check(tmp_path, files)


def test_a_struct_name_may_recur_in_a_source_or_in_the_other_program(tmp_path):
    declared = "typedef struct entry entry;\n"
    check(tmp_path, {"src/a.h": STRUCT, "src/b.h": declared, "src/c.c": STRUCT, "cli/a.h": STRUCT})


@pytest.mark.parametrize("second", [STRUCT, STRUCT.replace("struct entry", "struct")])
@pytest.mark.parametrize("top", ["src", "cli"])
def test_a_struct_name_in_two_headers_fails(tmp_path, top, second):
    with pytest.raises(AssertionError, match=f"entry is defined in {top}/x/a.h and {top}/y/b.h"):
        check(tmp_path, {f"{top}/x/a.h": STRUCT, f"{top}/y/b.h": second})
