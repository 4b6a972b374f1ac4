"""The Python that the docs show is run, page by page, and then the page's bash."""
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def shown(page, language):
    return "".join(re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text()))


PAGES = [page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if shown(page, "python")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_runs(page):
    script = "import warnings, daamimo; warnings.simplefilter('error', daamimo.Warning)\n"
    printed = subprocess.run([sys.executable, "-c", script + shown(page, "python")],
                             check=True, text=True, stdout=subprocess.PIPE).stdout
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    subprocess.run(["bash", "-ec", shown(page, "bash")], check=True, env={"PATH": path})
    if page.name == "learning.md":
        assert 75 < float(re.search(r"([\d.]+) % of the optimum", printed)[1]) < 100
