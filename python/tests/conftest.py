import json
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command():
    """Runs the `cutforce` that the wheel has installed. Gives its JSON, or else the whole result."""

    def run(*arguments):
        done = subprocess.run([Path(sys.executable).with_name("cutforce"), *arguments], capture_output=True, text=True, check=False)
        return json.loads(done.stdout) if "--json" in arguments and done.returncode == 0 else done

    return run
