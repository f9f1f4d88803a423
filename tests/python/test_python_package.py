"""The installed package as a whole: its docstrings' examples, its types and its dependencies."""

import doctest
import importlib
import importlib.metadata
import inspect
import pkgutil
import subprocess
import sys

import pytest

import cartsum

MODULES = ["cartsum", *(found.name for found in pkgutil.iter_modules(cartsum.__path__, "cartsum."))]
MODULES.remove("cartsum.libcartsum")  # the library itself, named like a module
MODULES.remove("cartsum.dask")
DASK = pytest.param("cartsum.dask", marks=pytest.mark.extended)


@pytest.mark.parametrize("names", [MODULES, pytest.param(["cartsum.dask"], marks=DASK.marks)])
def test_docstring_examples(names):
    results = [doctest.testmod(importlib.import_module(name), verbose=False) for name in names]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 0


@pytest.mark.parametrize("name", [*(name for name in MODULES if "._" not in name), DASK])
def test_every_public_function_has_an_example(name):
    module = importlib.import_module(name)
    functions = filter(inspect.isfunction, (getattr(module, public) for public in module.__all__))
    assert [function for function in functions if ">>>" not in function.__doc__] == []


def test_the_version_is_the_librarys():
    assert cartsum.__version__ == importlib.metadata.version("cartsum")


def test_kernel_name():
    assert cartsum.kernel_name() in ("portable", "avx2", "avx512", "neon")


def test_numpy_is_the_only_dependency():
    script = """
import sys
sys.modules.update(dict.fromkeys(["dask", "pandas", "scipy"]))  # as if not installed
import cartsum
print(cartsum.smallest([range(2), [3]], 2), hasattr(cartsum, "nothing"))
cartsum.dask
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout == "[3 4] False\n"
    assert "pip install 'cartsum[dask]'" in result.stderr
