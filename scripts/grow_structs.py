"""Copies the library's sources with a new last field in every size-tagged struct.

`python -m scripts.grow_structs` prints the copy's folder, for the release guard to build.
"""

import os
import re
import shutil
import sys

from scripts.compare_abi import TAGGED_STRUCT
from scripts.release import FOLDER, ROOT

COPY = FOLDER / "grown"
TEST = ROOT / "tests/c/test_posix_tagged_structs.c"


def _grown(struct: re.Match[str]) -> str:
    if f"GUARDED({struct['name']}," not in TEST.read_text(encoding="utf-8"):
        sys.exit(f"{TEST.name} does not try {struct['name']}")
    return f"{struct[0]}    uint64_t gained;\n"


def main() -> None:
    for folder in ("cmake", "include", "src"):
        shutil.rmtree(COPY / folder, ignore_errors=True)
        shutil.copytree(ROOT / folder, COPY / folder)
    shutil.copy2(ROOT / "CMakeLists.txt", COPY)
    for header in COPY.glob("include/cartsum/*.h"):
        written = header.stat().st_mtime
        header.write_text(TAGGED_STRUCT.sub(_grown, header.read_text("utf-8")), "utf-8")
        os.utime(header, (written, written))  # so that the next release reuses the build
    print(COPY)


if __name__ == "__main__":
    main()
