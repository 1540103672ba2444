# SPDX-License-Identifier: GPL-2.0-only
"""Packages of any suite and architecture, fetched without touching the system's apt state."""
import os
import re
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from .host import CACHE, CommandError, HarnessError, locked, note, run

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
MIRROR = "SSD_OLED_MIRROR"
LISTS_MAX_AGE = 6 * 3600
# Seconds before each try.
PAUSES = (0, 1, 4)


class Unavailable(HarnessError):
    """The mirror answers, but does not have this. Something older may do."""


def host_architecture() -> str:
    return run("dpkg", "--print-architecture").strip()


def host_suite() -> str:
    """The newest suite whose kernel headers suit this machine's compiler."""
    return "trixie" if numbers_in(run("gcc", "-dumpversion"))[0] >= 14 else "bookworm"


def _labelled_sources() -> dict[str, str]:
    def sources(*options: str) -> list[list[str]]:
        lines = run("apt-get", "indextargets", *options, "--format",
                    "$(LABEL)|$(RELEASE)|$(REPO_URI)").splitlines()
        return [line.split("|") for line in reversed(lines) if "|" in line and "|cdrom" not in line]

    if labelled := sources():
        return {label: uri for label, _, uri in labelled}
    # Container images come without apt's lists, and so without the labels.
    return {"Debian-Security" if release.endswith("-security") else "Debian": uri
            for _, release, uri in sources("--no-release-info")
            if re.search(r"/debian(-security)?(/|\.list/?)$", uri)
            and re.match(r"bookworm|trixie|(old)*stable", release)}


def mirrors() -> tuple[str, str | None]:
    """Find the main and the security mirror."""
    if named := os.environ.get(MIRROR):
        if not re.fullmatch(r"[a-z+]+:\S+", named):
            raise HarnessError(f"{MIRROR} is '{named}', but must be a URL such as "
                               "http://HOST/debian")
        return named, None
    found = _labelled_sources()
    if "Debian" not in found:
        raise HarnessError("apt knows no Debian mirror, and the board's kernel comes from one.\n"
                           f"Name one and try again: export {MIRROR}=http://HOST/debian")
    return found["Debian"], found.get("Debian-Security")


def numbers_in(name: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", name)]


def _cause(error: CommandError) -> str:
    """apt's first error says the most."""
    lines = re.findall(r"^E: (.*)", error.output, re.MULTILINE) or error.output.splitlines()[-1:]
    return " ".join(" ".join(lines[:1]).split())


def _advice(error: CommandError) -> str:
    if "No space left" in error.output:
        return f"Make room for {CACHE}, or name another folder with SSD_OLED_CACHE."
    if re.search("NO_PUBKEY|Missing key", error.output):
        return "Upgrade the package debian-archive-keyring."
    return f"Check the network and try again, or name another Debian mirror with {MIRROR}."


def extract(deb: Path, root: Path) -> None:
    run("bash", "-o", "pipefail", "-c",
        'dpkg-deb --fsys-tarfile "$0" | tar -xpC "$1" --keep-directory-symlink', deb, root)


@dataclass(frozen=True)
class Archive:
    suite: str
    architecture: str  # "source" for source packages

    def __str__(self) -> str:
        return f"Debian {self.suite}"

    @property
    def state(self) -> Path:
        return CACHE / "apt" / f"{self.suite}-{self.architecture}"

    def _apt(self, tool: str, *arguments: str, cwd: Path | None = None) -> str:
        options = {
            "Dir::State": self.state,
            "Dir::State::status": self.state / "status",
            "Dir::Cache": self.state,
            # Container images switch this off, and then every query reads the lists anew.
            "Dir::Cache::pkgcache": "pkgcache.bin",
            "Dir::Etc::SourceList": self.state / "sources.list",
            "Dir::Etc::SourceParts": self.state / "none",
            "Dir::Etc::Preferences": self.state / "none/preferences",
            "Dir::Etc::PreferencesParts": self.state / "none",
            "APT::Architecture": self.architecture,
            "APT::Architectures": self.architecture,
            "APT::Default-Release": "",
            "APT::Sandbox::User": "root",
            "APT::Install-Recommends": "false",
            "Acquire::Languages": "none",
            "Acquire::Retries": "1",
        }
        return run(tool, "-c", Path(__file__).with_name("apt.conf"),
                   *(f"-o{key}={value}" for key, value in options.items()), *arguments, cwd=cwd)

    def _read_lists(self, *sources: tuple[str, str]) -> None:
        kind = "deb-src" if self.architecture == "source" else "deb"
        (self.state / "sources.list").write_text("".join(
            f"{kind} [signed-by={KEYRING}] {uri} {suite} main\n" for uri, suite in sources))
        for pause in PAUSES:
            time.sleep(pause)
            try:
                self._apt("apt-get", "update", "--error-on=any")
                return
            except CommandError as error:
                last = error
            if re.search(r"(not have|no longer has) a Release file|^E: .* 404 ", last.output, re.M):
                raise Unavailable(f"{sources[-1][0]} does not have {sources[-1][1]}")
        raise HarnessError(f"cannot read the list of {self}'s packages: {_cause(last)}\n"
                           f"{_advice(last)}")

    def _update(self) -> None:
        """A failure leaves the lists that were there."""
        main, security = mirrors()
        for folder in ("lists/partial", "archives/partial", "none"):
            (self.state / folder).mkdir(parents=True, exist_ok=True)
        sources = self.state / "sources.list"
        before = sources.read_text() if sources.exists() else ""
        try:
            try:
                extra = [(security, f"{self.suite}-security")] if (
                    security and "-" not in self.suite) else []
                self._read_lists((main, self.suite), *extra)
            except HarnessError:
                if not extra:
                    raise
                self._read_lists((main, self.suite))
                note(f"The security updates of {self} are out of reach; going on without them")
        except HarnessError:
            sources.write_text(before)
            raise
        (self.state / "status").touch()

    def _freshen(self) -> None:
        stamp = self.state / "status"
        if not stamp.exists():
            self._update()
        elif time.time() - stamp.stat().st_mtime > LISTS_MAX_AGE:
            try:
                self._update()
            except HarnessError:
                note(f"The mirror is out of reach; going on with the old list of {self}")
                # Not at every query, but soon.
                os.utime(stamp, (0, time.time() - LISTS_MAX_AGE + 600))

    def _query(self, tool: str, *arguments: str) -> str:
        with locked(self.state):
            self._freshen()
            try:
                return self._apt(tool, *arguments)
            except CommandError as error:
                raise Unavailable(f"{self}: {_cause(error)}") from None

    def _fetch(self, folder: Path, *arguments: str) -> None:
        """Files come whole or not at all. The mirror may have outrun all of our lists."""
        folder.mkdir(parents=True, exist_ok=True)
        with locked(self.state), tempfile.TemporaryDirectory(dir=folder) as drafts:
            self._freshen()
            for attempt, pause in enumerate(PAUSES):
                time.sleep(pause)
                if attempt:
                    for stamp in CACHE.glob("apt/*/status"):
                        os.utime(stamp, (0, 0))
                    self._update()
                try:
                    self._apt("apt-get", *arguments, cwd=Path(drafts))
                    break
                except CommandError as error:
                    last = error
            else:
                if "No space left" in last.output:
                    raise HarnessError(f"{_cause(last)}\n{_advice(last)}")
                raise Unavailable(f"{self}: {_cause(last)}")
            for path in Path(drafts).iterdir():
                path.replace(folder / path.name)

    def matching(self, pattern: str) -> list[str]:
        """List the packages whose whole name matches, oldest version first."""
        return sorted((name for name in self._query("apt-cache", "pkgnames").split()
                       if re.fullmatch(pattern, name)), key=numbers_in)

    def _expect(self, *packages: str) -> None:
        if missing := set(packages) - set(self._query("apt-cache", "pkgnames").split()):
            raise Unavailable(f"{self} has no {min(missing)} for {self.architecture}")

    def needs(self, package: str) -> list[str]:
        """List what a package depends on, with the first of any alternatives."""
        self._expect(package)
        record = self._query("apt-cache", "show", "--no-all-versions", package)
        line = re.search(r"^Depends: (.*)", record, re.MULTILINE)
        return [re.split("[ :]", item)[0] for item in line[1].split(", ")] if line else []

    def closure(self, *packages: str) -> list[str]:
        """List the packages and all that they depend on."""
        plan = self._query("apt-get", "install", "--simulate", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.MULTILINE)

    def download(self, folder: Path, *packages: str) -> list[Path]:
        self._expect(*packages)
        self._fetch(folder, "download", *packages)
        return [next(folder.glob(f"{package}_*.deb")) for package in packages]

    def unpack(self, root: Path, *packages: str) -> None:
        root.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=root) as folder:
            for deb in self.download(Path(folder), *packages):
                extract(deb, root)

    def source_versions(self, package: str) -> list[str]:
        """List a source package's versions, oldest first. Some outlast their binaries."""
        records = self._query("apt-cache", "--only-source", "showsrc", package)
        return sorted(re.findall(r"^Version: (\S+)", records, re.MULTILINE), key=numbers_in)

    def download_upstream(self, folder: Path, package: str, version: str) -> Path:
        """Fetch a source package's tarball, which is without Debian's patches."""
        self._fetch(folder, "source", "--only-source", "--download-only", "--tar-only",
                    f"{package}={version}")
        return next(folder.glob(f"{package}_*.orig.tar.xz"))
