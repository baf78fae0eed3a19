import re
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pytest

CLONE = Path(__file__).parents[3]

matplotlib.use("agg")


def run_page(page: str, *changes: tuple[str, str]) -> dict[str, Any]:
    """Runs a page's Python in order. A block marked `python skip` is only an illustration."""
    blocks = re.findall(r"```python\n(.*?)```", (CLONE / page).read_text("utf-8"), re.DOTALL)
    code = "\n".join(blocks)
    assert code
    for old, new in changes:
        assert old in code
        code = code.replace(old, new)
    Path("datasets").symlink_to(CLONE / "datasets")
    names: dict[str, Any] = {}
    exec(compile(code, page, "exec"), names)
    return names


@pytest.mark.filterwarnings("error::ektlab.EktlabWarning")
@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/pipelines.md", "docs/probes.md"]
)
def test_the_examples_run_without_a_warning(page: str) -> None:
    run_page(page)


def test_the_tutorial_finds_that_v2_follows_the_eccentricity() -> None:
    names = run_page("docs/tutorial-python.md", ("EVENTS = 60", "EVENTS = 9"))
    assert np.corrcoef(names["eccentricity"], names["v2"])[0, 1] > 0.8
    assert Path("response.png").stat().st_size > 10_000
