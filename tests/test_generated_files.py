"""What tools/write_laws.py writes is current."""

import runpy
from pathlib import Path

import pytest

TOOL = runpy.run_path(str(Path(__file__).parents[1] / "tools" / "write_laws.py"))


@pytest.mark.parametrize("stage", TOOL["STAGES"], ids=lambda stage: stage.__name__)
def test_each_file_follows_the_laws(stage):
    files = list(stage())
    assert files
    for path, text in files:
        assert path.read_text() == text, f"run `make laws` to write {path}"
