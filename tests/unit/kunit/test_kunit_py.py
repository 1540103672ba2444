# SPDX-License-Identifier: GPL-2.0-only
"""Run the suites as `make kunit` does, and give each a verdict."""
import json
import re
import subprocess

import jsonschema
import pytest
from ruamel.yaml import YAML

from harness import kunit
from harness.host import ROOT
from harness.intree import grafted


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    report = tmp_path_factory.mktemp("kunit") / "report.json"
    with grafted() as tree:
        done = subprocess.run(kunit.command(tree, "run", f"--json={report}"), cwd=tree, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True)
        log = (tree.with_name("kunit") / "test.log").read_text()
    text = done.stdout + done.stderr
    assert report.exists(), text
    suites = json.loads(report.read_text())["sub_groups"]
    return {suite["name"]: suite for suite in suites}, text, log


def statuses(group):
    return {*(case["status"] for case in group["test_cases"]),
            *(status for child in group["sub_groups"] for status in statuses(child))}


@pytest.mark.parametrize("suite", kunit.suites())
def test_suite(results, suite):
    suites, text, _ = results
    assert statuses(suites[suite]) == {"PASS"}, text


def test_the_binding_has_the_chips_limits(results):
    """The driver's are in the log. tests/driver/system/test_overlays.py holds the tool to them."""
    binding = YAML(typ="safe").load(next((ROOT / "Documentation/devicetree").rglob("*.yaml")))
    limits = re.findall(r"limit (\w+) (solomon,\S+|default-\S+) (\d+) (\d+) (\w+)", results[2])
    assert len(limits) > 100

    for chip, name, least, most, among in limits:
        least, most, among = int(least), int(most), int(among, 16)
        rules = {key: value for key, value in binding["properties"][name].items()
                 if key in ("minimum", "maximum", "enum")}
        validator = jsonschema.Draft7Validator({"properties": {name: rules},
                                                "allOf": binding["allOf"]})
        compatible = f"{'sinowealth' if chip[:2] == 'SH' else 'solomon'},{chip.lower()}"
        # The driver lets a 0 pass for what a chip lacks.
        values = [1] if binding["properties"][name].get("type") == "boolean" else sorted(
            {*range(most + 2 if among else 2), max(least - 1, 0), least, most, most + 1}
            - {0 if not most else None})
        assert [value for value in values
                if validator.is_valid({"compatible": compatible, name: value})] == [
            value for value in values
            if least <= value <= most and (not among or among >> value & 1)], (chip, name)
