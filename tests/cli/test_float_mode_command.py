"""A preloaded library that changes the floating-point mode changes no output."""

import os
import subprocess
import sys

import pytest

LIBRARY = """
#include <fenv.h>
__attribute__((constructor)) static void change_mode(void) {
    fesetround(FE_UPWARD);
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040); /* flush subnormals to zero */
#endif
}
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_a_preloaded_mode_is_not_followed(cartsum, program, write, tmp_path):
    library = tmp_path / "mode.so"
    source = write(LIBRARY, "mode.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
    env = {**os.environ, "LD_PRELOAD": str(library)}
    probe = subprocess.run([*program, "--version"], env=env, capture_output=True, check=False)
    if probe.returncode or probe.stderr:
        pytest.skip("a sanitizer or an emulator refuses the library")
    query = ("top", "-", "--all", "--values-only", "--type", "f64")
    values = ["5e-324", "0.3", "0.7"]
    assert cartsum(*query, stdin="\n".join(values), env=env).lines == values
    center = cartsum("stats", "center", "-", stdin="0.3\n0.3\n", env=env)
    assert center.rows[0]["estimate"] == "0.3"
