"""The examples in the docstrings and in the manual give what they show."""

import doctest
import importlib
import inspect
import pkgutil
import re
import runpy
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from pyscf import dft
from pyscf.grad.rks import get_vxc_full_response

import multiexp

DOCS = Path(__file__).resolve().parents[2] / "docs"
MODULES = [multiexp] + [
    importlib.import_module(module.name)
    for module in pkgutil.iter_modules(multiexp.__path__, "multiexp.")
    if module.name != "multiexp._core"
]


def blocks(page):
    """The language and the text of each fenced block."""
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(r"^```(\w+)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def test_the_docstrings():
    names = {"multiexp": multiexp, "np": np}
    results = [doctest.testmod(module, extraglobs=names) for module in MODULES]
    sources = Path(multiexp.__file__).parent.rglob("*.py")
    examples = sum(file.read_text(encoding="utf-8").count(">>> ") for file in sources)
    assert sum(result.attempted for result in results) == examples
    assert not any(result.failed for result in results)


def test_every_public_function_has_an_example():
    values = [getattr(multiexp, name) for name in multiexp.__all__]
    functions = list(filter(inspect.isfunction, values))
    assert functions and all(">>>" in function.__doc__ for function in functions)


@pytest.mark.parametrize("page", ["python.md", "molecular-grid.md"])
def test_the_python_examples_of_a_page(page):
    examples = "".join(text for kind, text in blocks(page) if kind == "pycon")
    test = doctest.DocTestParser().get_doctest(examples, {}, page, None, 0)
    results = doctest.DocTestRunner().run(test)
    assert results.attempted and not results.failed


def test_the_loop_over_batches_has_pyscfs_energy_and_forces(tmp_path):
    [program] = [text for _, text in blocks("python.md") if "grid.batches" in text]
    (tmp_path / "loop.py").write_text(program)
    found = runpy.run_path(tmp_path / "loop.py")
    mol, density = found["mol"], found["dm"]
    grids, integrator = multiexp.pyscf.PrunedGrids(mol).build(), dft.numint.NumInt()
    energy = integrator.nr_rks(mol, grids, "slater", density)[1]
    assert found["energy"] == pytest.approx(energy, rel=1e-12)

    response, matrix = get_vxc_full_response(integrator, mol, grids, "slater", density)
    by_orbital = 2 * np.einsum("xij,ij->ix", matrix, density)
    orbitals = np.add.reduceat(by_orbital, mol.aoslice_by_atom()[:, 2])
    assert np.abs(response).max() > 1e-8
    np.testing.assert_allclose(found["forces"], -(orbitals + response), atol=1e-11)


@pytest.mark.parametrize("page", ["any-weight.md", "check.md", "command-line.md"])
def test_the_commands_print_what_a_page_shows(tmp_path, page):
    shutil.copy(DOCS.parent / "cli/tests/inputs/two_arrays.f90", tmp_path)
    text = "".join(text for kind, text in blocks(page) if kind == "console")
    runs = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE)
    assert runs
    for command, shown in runs:
        script = ["sh", "-c", f"exec 2>&1; {command}"]
        run = subprocess.run(script, cwd=tmp_path, capture_output=True, check=False)
        assert run.stdout.decode() == shown, command
        assert run.returncode == (2 if shown.startswith("error:") else 0), command


def test_every_link_leads_to_a_file_and_a_heading():
    def anchors(page):
        titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
        return [re.sub(r"[^\w -]", "", t).replace(" ", "-").lower() for t in titles]

    links = [
        (page.parent / (path or page.name), anchor)
        for page in [DOCS.parent / "README.md", *DOCS.rglob("*.md")]
        for path, anchor in re.findall(
            r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")
        )
    ]
    assert links
    for target, anchor in links:
        assert target.exists() and (not anchor or anchor in anchors(target)), anchor
