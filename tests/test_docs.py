"""The manual's examples run, its links lead somewhere, and its method reference is current."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from wickbench.cli import main
from wickbench.correlations import METHODS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(page.read_text())], ids=lambda page: page.name
)
def test_examples(page, own_path, tmp_path, monkeypatch, log_text):
    """Blocks marked as text install, serve or download, and are not run here."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "log.csv").write_text(log_text())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WICKBENCH_DB", str(own_path))
    for name, methods in METHODS.items():  # an example declares a method
        monkeypatch.setitem(METHODS, name, dict(methods))
    names = {}
    for language, block in EXAMPLE.findall(page.read_text()):
        if language == "python":
            exec(block, names)
            continue
        for program, *arguments in (shlex.split(line, comments=True) for line in block.splitlines()):
            assert program in ("wickbench", "python") and arguments[0] not in ("sync", "serve")
            if program == "python":
                runpy.run_path(arguments[0])
            else:
                assert main(arguments) == 0, arguments


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_method_reference_is_current(capsys):
    runpy.run_path(str(ROOT / "tools" / "method_reference.py"), run_name="__main__")
    assert capsys.readouterr().out == (ROOT / "docs" / "methods.md").read_text(), "run: make reference"
