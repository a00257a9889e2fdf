"""What the registries show of the packages. `maintenance/dist/run` builds them."""

import doctest
import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# The target of a link or an image: inline, by reference, or in HTML.
TARGET = re.compile(
    r"""(?:\]\(|^ *\[[^]]+\]: *|\b(?:src|href)=["']?)([^\s)"'>]+)""", re.MULTILINE
)


def descriptions():
    for manifest in [
        ROOT / "pyproject.toml",
        ROOT / "Cargo.toml",
        *ROOT.glob("*/Cargo.toml"),
    ]:
        tables = tomllib.loads(manifest.read_text(encoding="utf-8"))
        package = tables.get("project") or tables["package"]
        if package.get("publish", True):
            yield pytest.param(manifest.parent / package["readme"], id=package["name"])


def relative_targets(text):
    prose = re.sub(r"```.*?```", "", text, flags=re.DOTALL)
    return [
        target for target in TARGET.findall(prose) if not target.startswith("https://")
    ]


@pytest.mark.parametrize("page", list(descriptions()))
def test_a_description_needs_no_file_beside_it(page):
    assert relative_targets(page.read_text(encoding="utf-8")) == []


def test_a_relative_link_or_image_is_found():
    text = '[a](a.md) ![b](b.svg) <img src="c.svg"> [e](https://arxiv.org)\n[d]: d.md'
    assert relative_targets(text) == ["a.md", "b.svg", "c.svg", "d.md"]


def test_the_examples_in_the_description_of_the_python_package():
    text = (ROOT / "python/README.md").read_text(encoding="utf-8").replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, "README.md", None, 0)
    results = doctest.DocTestRunner().run(test)
    assert results.attempted and not results.failed


def manifest(path):
    return tomllib.loads((ROOT / path).read_text(encoding="utf-8"))


def test_all_packages_have_the_version_of_the_workspace():
    workspace = manifest("Cargo.toml")["workspace"]
    version = workspace["package"]["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
    assert "version" in manifest("pyproject.toml")["project"]["dynamic"]

    published = {}
    for folder in [".", *workspace["members"]]:
        tables = manifest(f"{folder}/Cargo.toml")
        if tables["package"].get("publish", True):
            assert tables["package"]["version"] == {"workspace": True}, folder
            published[tables["package"]["name"]] = tables
    # They use each other's internals.
    required = [
        (name, entry["version"])
        for tables in [workspace, *published.values()]
        for kind in ["dependencies", "build-dependencies"]
        for name, entry in tables.get(kind, {}).items()
        if name in published and "workspace" not in entry
    ]
    assert required and required == [(name, f"={version}") for name, _ in required]

    # These are workspaces of their own, which cannot inherit it.
    own = {
        manifest(f"{f}/Cargo.toml")["package"]["version"] for f in ["python", "capi"]
    }
    assert own == {version}
    for folder in [".", "python", "capi", "examples/firmware"]:
        locked = manifest(f"{folder}/Cargo.lock")["package"]
        assert {p["version"] for p in locked if p["name"] in published} == {version}
