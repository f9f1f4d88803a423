"""Both libraries export only cartsum_* names, whatever the flags."""

from pathlib import Path

import pytest

from projects import COMPILERS, build, configure_parent, exported_names, run

CALLER = Path(__file__).with_name("caller.c")


@pytest.mark.parametrize("compiler", COMPILERS)
def test_under_link_time_optimisation(tmp_path: Path, compiler: str) -> None:
    """It is asked for in both ways at once, since either would show."""
    body = f"""
        set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ON)
        string(APPEND CMAKE_C_FLAGS " -flto")
        add_compile_options(-fvisibility=default)
        EMBED
        add_executable(caller "{CALLER}")
        target_link_libraries(caller PRIVATE cartsum::static)
    """
    flags = ("-DCMAKE_BUILD_TYPE=None", "-DCARTSUM_CLI=OFF", *COMPILERS[compiler])
    folder = configure_parent(tmp_path, body, *flags)
    build(folder)
    run(folder / "caller")
    for library in ("libcartsum.a", "libcartsum.so"):
        names = exported_names(folder / "cartsum" / library)
        assert "cartsum_top" in names
        assert {name for name in names if not name.startswith("cartsum_")} == set()
