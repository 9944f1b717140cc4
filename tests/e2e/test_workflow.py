"""The GitHub workflow that users copy."""
import re

from harness import ROOT


def test_it_needs_nothing_that_a_pull_request_from_a_fork_lacks():
    workflow = (ROOT / "examples/screenshot-test/workflow.yml").read_text()
    assert re.search(r"(?m)^on:.*\bpull_request\b", workflow)
    assert not re.search(r"\b(vars|secrets)\.|: write", workflow)
    assert set(re.findall(r"\$\{?(\w+)", workflow)) == {"RUNNER_TEMP"}
