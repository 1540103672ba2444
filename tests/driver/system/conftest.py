# SPDX-License-Identifier: GPL-2.0-only
"""One guest serves all tests. A test fails on any complaint or kernel warning that it leaves."""
import pytest

from harness import kernels, rootfs
from harness.board import Board, driver_layer
from harness.panels import Panel

# What each marker needs of the run. A test that a kernel cannot serve runs on another.
NEEDS = {
    "peers": lambda config: config.option.main and config.option.kernel == kernels.MAIN[0],
    "clients": lambda config: config.option.main,
    "once": lambda config: config.option.main or config.option.long,
    "long": lambda config: config.option.long,
    "quiet": lambda config: not config.option.as_users,
    "as_users": lambda config: config.option.as_users,
    "kunit": lambda config: kernel_of(config).has("KUNIT") and kernel_of(config).has("KASAN"),
    "small_fonts": lambda config: kernel_of(config).has("FONT_6x8"),
    "kmemleak": lambda config: kernel_of(config).has("DEBUG_KMEMLEAK"),
}


def pytest_addoption(parser):
    parser.addoption("--kernel", default="6.12", help="a name from internals/testing.md")
    parser.addoption("--main", action="store_true", help="add the tests that need one kernel only")
    parser.addoption("--own-pipe", action="store_true", help="build with the stand-in pipe")
    parser.addoption("--as-users", action="store_true", help="with repair and a blinking cursor")
    parser.addoption("--long", action="store_true", help="run the exhaustive forms of the tests")


def pytest_configure(config):
    for marker in NEEDS:
        config.addinivalue_line("markers", f"{marker}: runs only on kernels that can serve it")
    config.addinivalue_line("markers", "reboots: runs first, so that the leak scan sees the rest")


def kernel_of(config):
    return kernels.kernel(config.option.kernel)


def pytest_collection_modifyitems(config, items):
    items[:] = [item for item in items
                if all(met(config) for marker, met in NEEDS.items()
                       if item.get_closest_marker(marker))]
    items.sort(key=lambda item: not item.get_closest_marker("reboots"))


def pytest_make_parametrize_id(val):
    return str(val) if isinstance(val, Panel) else None


def panels_of(items):
    for item in items:
        values = [*vars(item.module).values()]
        if hasattr(item, "callspec"):
            values += item.callspec.params.values()
        for value in values:
            for one in value if isinstance(value, (list, tuple)) else [value]:
                if isinstance(one, Panel):
                    yield one


@pytest.fixture(scope="session")
def layers(pytestconfig):
    kernel = kernel_of(pytestconfig)
    return [driver_layer(kernel, pytestconfig.option.own_pipe, NEEDS["peers"](pytestconfig)),
            rootfs.modetest(kernel.architecture)]


@pytest.fixture(scope="session")
def shared_board(request, layers):
    panels = {id(panel): panel for panel in panels_of(request.session.items)}
    board = Board(kernel_of(request.config), layers, panels.values(),
                  as_users=request.config.option.as_users)
    yield board
    board.stop()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    report = (yield).get_result()
    if call.when == "call":
        item.failed = report.failed


@pytest.fixture
def board(request, shared_board):
    board = shared_board
    if not board.guest.alive:
        board.reboot()
    if board.as_users:
        board.guest.put("/dev/tty1", "\033[2J\033[H\033[?25h")
    yield board

    complaints, warnings = [], []
    try:
        if board.guest.alive:
            for rig in reversed(board.rigs[:]):
                if rig.device and rig.bound:
                    rig.unbind()
                complaints += rig.take_complaints()
                board.pull(rig)
            warnings = board.take_warnings()
    finally:
        # What a failed test leaves behind must not fail the next.
        if getattr(request.node, "failed", True) or warnings:
            board.guest.stop()
    assert not complaints
    assert not warnings, "\n".join(warnings)


@pytest.fixture
def long(pytestconfig):
    return pytestconfig.option.long
