"""The manual's page, the notebook and the docstrings run."""

import doctest
import json
import re
from pathlib import Path

import pytest

import cutforce

PROJECT = Path(__file__).resolve().parents[2]


def test_the_manuals_page_runs():
    blocks, names = re.findall(r"```python\n(.*?)```", (PROJECT / "docs/python.md").read_text(), re.DOTALL), {"__name__": "__main__"}
    for block in blocks:
        exec(block, names)
    assert len(blocks) > 2 and len(names["runs"]) == 40


def test_the_notebook_recovers_the_values_that_made_its_recordings():
    names = {}
    for cell in json.loads((PROJECT / "python/recording-to-drill.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["fit"].model["law.kc11"] == pytest.approx(names["truth"]["law.kc11"], rel=0.02)
    assert "<img" in names["fit"]._repr_html_()


def test_the_docstrings_run_and_every_name_has_one():
    results = [doctest.testmod(module) for module in (cutforce, cutforce._laws)]
    assert all(result.attempted and not result.failed for result in results)
    assert all(getattr(cutforce, name).__doc__ for name in cutforce.__all__)
