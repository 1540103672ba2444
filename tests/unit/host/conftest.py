# SPDX-License-Identifier: GPL-2.0-only
"""Scratch systems for ssd-oled-setup to work on."""
import pytest

from harness import releases

from .released import Released
from .system import System


@pytest.fixture
def system(tmp_path, capsys, monkeypatch):
    return System(tmp_path / "root", capsys, monkeypatch)


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    return Released(tmp_path_factory.mktemp("released"), releases.FORMAT_1)


@pytest.fixture(scope="session")
def format_2(tmp_path_factory):
    return Released(tmp_path_factory.mktemp("released"), releases.FORMAT_2)
