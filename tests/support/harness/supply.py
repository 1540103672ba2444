# SPDX-License-Identifier: GPL-2.0-only
"""Choose among the kernels that Debian has today: the newest that can be had whole."""
import re
import shutil
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable, Iterable, Iterator, TypeVar

from .debian import MIRROR, Archive, Unavailable, host_architecture, numbers_in
from .host import note, run

# Raise it once the tests pass with KERNEL= on a newer series.
NEWEST_SERIES = "7.3"
SUITES = ("bookworm", "trixie")
T = TypeVar("T")


def first_to_work(what: str, ways: Iterable[Callable[[], T]]) -> T:
    causes = []
    for way in ways:
        try:
            result = way()
        except Unavailable as error:
            causes.append(str(error).splitlines()[0])
            continue
        if causes:
            note(f"Fell back for {what}: {causes[0]}")
        return result
    raise Unavailable(f"{what} cannot be had: {causes[0] if causes else 'Debian lists none'}\n"
                      f"Try again later, or name another Debian mirror with {MIRROR}.")


def _parts(archive: Archive, *packages: str) -> list[str]:
    """The packages, and the further ones that Debian has cut their release into."""
    found = list(packages)
    for package in found:
        found += [name for name in archive.needs(package) if name not in found
                  and re.match(r"linux-[a-z-]+-\d", name) and not name.startswith("linux-compiler")]
    return found


def _unpack_release(archive: Archive, release: str, folder: Path) -> tuple[Archive, str]:
    """The headers' build tools have to run here, so they are the host's."""
    parts = _parts(archive, f"linux-image-{release}", f"linux-headers-{release}")
    tools = [name for name in parts if name.startswith("linux-kbuild")]
    Archive(archive.suite, host_architecture()).unpack(folder, *tools)
    try:
        archive.unpack(folder, *(name for name in parts if name not in tools))
    except Unavailable:
        shutil.rmtree(folder / "usr")
        raise
    return archive, tools[0]


def _newest_first(archive: Archive, pattern: str) -> Iterator[str]:
    """A failed download renews the lists, so ask again each time."""
    tried: list[str] = []
    while left := [name for name in archive.matching(pattern) if name not in tried]:
        tried.append(left[-1])
        yield left[-1]


def unpack_stock(suite: str, series: str, architecture: str, flavour: str,
                 folder: Path) -> tuple[Archive, str]:
    """Unpack an image with its headers. Returns their archive and their package of tools."""
    def newest_of(archive: Archive) -> tuple[Archive, str]:
        pattern = rf"linux-headers-{re.escape(series)}\.\d+(-\d+|\+[^-]+)-{flavour}"
        return first_to_work(f"Linux {series} of {archive}", (
            partial(_unpack_release, archive, name.removeprefix("linux-headers-"), folder)
            for name in _newest_first(archive, pattern)))

    # Without a security source, Debian 12 has its 6.12 only as a backport.
    return first_to_work(f"A stock Linux {series}", (
        partial(newest_of, Archive(name, architecture)) for name in (suite, f"{suite}-backports")))


def _series_of(version: str) -> list[int]:
    return numbers_in(version)[:2]


def _unpack_tree(fetch: Callable[[Path], Path], folder: Path) -> None:
    with tempfile.TemporaryDirectory(dir=folder) as downloads:
        run("tar", "-I", "xz -T0", "-xf", fetch(Path(downloads)), "-C", folder,
            "--strip-components=1", "--no-same-owner")


def _packaged(archive: Archive, series: str, folder: Path) -> Path:
    archive.unpack(folder, f"linux-source-{series}")
    return folder / f"usr/src/linux-source-{series}.tar.xz"


def _upstream(archive: Archive, version: str, folder: Path) -> Path:
    return archive.download_upstream(folder, "linux", version)


def _listed(listing: Callable[[str], list[str]], name: str) -> list[str]:
    """A suite that the mirror has dropped lists nothing."""
    try:
        return listing(name)
    except Unavailable:
        return []


def _sources(series: str, first_suite: str) -> Iterator[Callable[[Path], Path]]:
    """Debian's packaged trees, then upstream's tarballs, which its backports keep for longer."""
    suites = sorted(SUITES, key=lambda suite: suite != first_suite)
    for name in (f"{suite}{part}" for suite in suites for part in ("", "-backports")):
        archive = Archive(name, "arm64")
        if _listed(archive.matching, re.escape(f"linux-source-{series}")):
            yield partial(_packaged, archive, series)
    for archive in (Archive(f"{suite}-backports", "source") for suite in suites):
        for version in reversed(_listed(archive.source_versions, "linux")):
            if _series_of(version) == _series_of(series):
                yield partial(_upstream, archive, version)


def unpack_source(suite: str, series: str, folder: Path) -> None:
    first_to_work(f"The source of Linux {series}",
                  (partial(_unpack_tree, fetch, folder) for fetch in _sources(series, suite)))


def unpack_newest_source(folder: Path) -> None:
    """Of the newest series that the driver has been built for, or else of the one before."""
    suite = SUITES[-1]
    versions = _listed(Archive(f"{suite}-backports", "source").source_versions, "linux")
    listed = {tuple(_series_of(name)) for name in (NEWEST_SERIES, "6.12", *versions)
              if _series_of(name) <= _series_of(NEWEST_SERIES)}
    first_to_work("The newest source", (partial(unpack_source, suite, f"{major}.{minor}", folder)
                                        for major, minor in sorted(listed, reverse=True)))
