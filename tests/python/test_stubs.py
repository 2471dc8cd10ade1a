import ast
import subprocess
import sys
from pathlib import Path

import vwafer


def test_the_stubs_match_the_extension():
    line = [sys.executable, "-m", "mypy.stubtest", "vwafer._core", "--mypy-config-file", "pyproject.toml"]
    outcome = subprocess.run(line, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr


def test_the_stubs_have_the_docstrings_of_the_extension():
    """Editors show those of the stubs, and `help` shows those of the extension."""
    stubs = ast.parse((Path(__file__).parents[2] / "python/vwafer/_core.pyi").read_text())
    pairs = []
    for node in [node for node in stubs.body if getattr(node, "name", "") in vwafer.__all__]:
        own = getattr(vwafer, node.name)
        members = [one for one in node.body if isinstance(one, ast.FunctionDef) and one.name[0] != "_"]
        pairs += [(node, own), *((member, getattr(own, member.name)) for member in members)]
    assert len(pairs) > 50
    for node, own in pairs:
        assert (ast.get_docstring(node) or "").split() == own.__doc__.split(), node.name
