# SPDX-License-Identifier: GPL-2.0-only
"""The board gets a kernel, whatever Debian has published today."""
import os

import pytest

from .archive import Mirror

OLD, NEW = "6.12.9+deb12", "6.12.10+deb12"
STOCK = "kernels.kernel('6.12').release.removesuffix('-arm64')"
NEWEST = "(kernels.source('newest') / 'Makefile').read_text()"


@pytest.fixture
def mirror(tmp_path):
    mirror = Mirror(tmp_path)
    mirror.add_release(OLD)
    yield mirror
    mirror.close()


def leftovers(mirror):
    return [path for path in mirror.cache.glob("stock*") if path.is_dir()]


@pytest.mark.parametrize("version, split", [(NEW, False), (f"{NEW}+1", False), (NEW, True)])
def test_the_newest_whole_release_is_taken(mirror, version, split):
    mirror.add_release(version, split=split)
    assert mirror.ask(STOCK) == version


@pytest.mark.parametrize("part", ["image", "binary", "headers", "common", "kbuild"])
def test_a_release_with_a_part_delayed_is_passed_over(mirror, part):
    mirror.add_release(NEW, without=part, split=True)
    assert mirror.ask(STOCK) == OLD


def test_a_release_that_is_listed_but_not_in_the_pool_is_passed_over(mirror):
    mirror.add_release(NEW)
    del mirror.pool[f"linux-image-{NEW}-arm64.deb"]
    assert mirror.ask(STOCK) == OLD
    assert not [*mirror.cache.glob(f"stock*/**/*{NEW}*")]


def test_a_series_that_was_never_built_for_is_left_out(mirror):
    mirror.add_source("7.3.4")
    mirror.add_source("99.0.1")
    assert mirror.ask(NEWEST) == "7.3.4"
    assert mirror.ask("(kernels.source('99.0') / 'Makefile').read_text()") == "99.0.1"


def test_a_dropped_source_package_gives_way_to_its_tarball(mirror):
    mirror.add_source("7.3.4", packaged=False)
    mirror.add_source("7.2.9")
    assert mirror.ask(NEWEST) == "7.3.4"


@pytest.mark.parametrize("version, suite", [("7.2.9", "trixie-backports"), ("6.12.9", "trixie")])
def test_a_dropped_source_series_gives_way_to_the_one_before(mirror, version, suite):
    mirror.add_source(version, suite, packaged=suite == "trixie")
    assert mirror.ask(NEWEST) == version


def test_a_dropped_stock_series_gives_way_to_the_one_before(mirror):
    mirror.indexes["bookworm-security"]["arm64"].clear()
    mirror.add_release("6.1.0-50", "bookworm")
    assert mirror.ask("kernels.main_kernel().release") == "6.1.0-50-arm64"
    mirror.online = False
    assert mirror.ask("kernels.main_kernel().release") == "6.1.0-50-arm64"


@pytest.mark.parametrize("known", [False, True], ids=["not in apt", "gone from the mirror"])
def test_without_a_security_source_the_backport_is_taken(mirror, known):
    mirror.add_release("6.12.5+deb12", "bookworm-backports")
    mirror.add_source("6.12.5", "bookworm-backports")
    mirror.tell_apt("bookworm", *["bookworm-security"] * known)
    del mirror.indexes["bookworm-security"]
    assert mirror.ask(STOCK) == "6.12.5+deb12"
    assert mirror.ask("(kernels.source('6.12') / 'Makefile').read_text()") == "6.12.5"


@pytest.mark.parametrize("part", ["linux-image", "Packages"])
def test_a_download_that_breaks_off_is_tried_again(mirror, part):
    mirror.add_release(NEW)
    mirror.tell_apt("bookworm", "bookworm-security")
    mirror.breaks[part] = 5  # more than apt's own tries
    assert mirror.ask(STOCK) == NEW
    assert not mirror.breaks[part]


def test_a_download_that_never_ends_well_leaves_nothing(mirror):
    mirror.breaks["linux-image"] = 1000
    message = mirror.ask(STOCK, status=1)
    assert "linux-image" in message and "Try again later" in message.splitlines()[-1]
    assert "Dir::" not in message and not leftovers(mirror)
    mirror.breaks.clear()
    assert mirror.ask(STOCK) == OLD


def test_lists_that_the_mirror_has_outrun_are_read_again(mirror):
    mirror.ask("debian.Archive('bookworm', 'arm64').matching('linux.*')")
    mirror.indexes["bookworm-security"]["arm64"].clear()
    mirror.pool.clear()
    mirror.add_release(NEW)
    assert mirror.ask(STOCK) == NEW


def test_a_full_cache_needs_no_network(mirror):
    mirror.add_source("7.3.4")
    question = f"{STOCK}, {NEWEST}"
    answer = mirror.ask(question)
    mirror.age_the_lists()
    mirror.online = False
    mirror.requests.clear()
    assert mirror.ask(question) == answer and not mirror.requests
    assert OLD in mirror.ask("debian.Archive('bookworm', 'arm64').matching('linux-image.*')")


def test_an_empty_cache_and_no_network_is_explained(mirror):
    mirror.tell_apt("bookworm")
    mirror.online = False
    message = mirror.ask(STOCK, status=1)
    assert "Check the network" in message.splitlines()[-1] and "Dir::" not in message
    assert not leftovers(mirror)


def test_a_variable_names_the_mirror_where_apt_knows_none(mirror):
    mirror.add_release(NEW, "bookworm")
    mirror.tell_apt()
    assert "export SSD_OLED_MIRROR=" in mirror.ask(STOCK, status=1)
    mirror.variables["SSD_OLED_MIRROR"] = "mirror.invalid"
    assert "must be a URL" in mirror.ask(STOCK, status=1)
    mirror.variables["SSD_OLED_MIRROR"] = f"{mirror.url}/debian"
    assert mirror.ask(STOCK) == NEW


def test_the_mirror_is_found_in_an_image_without_lists(mirror):
    mirror.tell_apt("bookworm", "bookworm-security", update=False)
    assert mirror.ask(STOCK) == OLD


def test_the_cache_avoids_a_path_with_a_space(mirror):
    mirror.variables["SSD_OLED_CACHE"] = str(mirror.folder / "a b")
    assert "Name another folder" in mirror.ask("host.CACHE", status=1)
    mirror.variables.update(SSD_OLED_CACHE="", XDG_CACHE_HOME=str(mirror.folder / "a b"))
    assert mirror.ask("host.CACHE") == f"/var/tmp/ssd-oled-{os.getuid()}"
