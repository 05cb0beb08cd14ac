import sys

import pytest
from hypothesis import settings

from vanepilot_tools.cli import main

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


@pytest.fixture
def vanepilot(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder. Gives its output, or raises SystemExit(message)."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["vanepilot", *map(str, arguments)])
        capsys.readouterr()
        try:
            main()
        except SystemExit as leaving:
            if leaving.code:
                raise
        return capsys.readouterr().out

    return run
