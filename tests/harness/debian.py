# SPDX-License-Identifier: GPL-2.0-only
"""Packages of any suite and architecture, fetched without touching the system's apt state."""
import re
import time
from dataclasses import dataclass
from pathlib import Path

from .host import CACHE, HarnessError, locked, run

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
LISTS_MAX_AGE = 6 * 3600


def host_architecture() -> str:
    return run("dpkg", "--print-architecture").strip()


def mirrors() -> tuple[str, str | None]:
    """Find the main and the security mirror in the machine's own apt configuration."""
    lines = run("apt-get", "indextargets", "--format", "$(LABEL)|$(REPO_URI)").splitlines()
    found = dict(line.split("|") for line in lines if "|" in line)
    if "Debian" not in found:
        raise HarnessError("apt knows no Debian mirror: the board needs Debian 12, "
                           "after an 'apt-get update'")
    return found["Debian"], found.get("Debian-Security")


def numbers_in(name: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", name)]


@dataclass(frozen=True)
class Archive:
    suite: str
    architecture: str  # "source" for source packages

    @property
    def state(self) -> Path:
        return CACHE / "apt" / f"{self.suite}-{self.architecture}"

    def _apt(self, tool: str, *arguments: str, cwd: Path | None = None) -> str:
        options = {
            "Dir::State": self.state,
            "Dir::State::status": self.state / "status",
            "Dir::Cache": self.state,
            "Dir::Etc::SourceList": self.state / "sources.list",
            "Dir::Etc::SourceParts": self.state / "none",
            "Dir::Etc::PreferencesParts": self.state / "none",
            "APT::Architecture": self.architecture,
            "APT::Architectures": self.architecture,
            "APT::Sandbox::User": "root",
            "APT::Install-Recommends": "false",
            "Acquire::Languages": "none",
            "Acquire::Retries": "3",
        }
        return run(tool, *(f"-o{key}={value}" for key, value in options.items()), *arguments,
                   cwd=cwd)

    def apt(self, tool: str, *arguments: str, cwd: Path | None = None) -> str:
        with locked(self.state):
            stamp = self.state / "status"
            if not stamp.exists() or time.time() - stamp.stat().st_mtime > LISTS_MAX_AGE:
                self._update()
            return self._apt(tool, *arguments, cwd=cwd)

    def _update(self) -> None:
        main, security = mirrors()
        kind = f"{'deb-src' if self.architecture == 'source' else 'deb'} [signed-by={KEYRING}]"
        sources = [f"{kind} {main} {self.suite} main\n"]
        if security and "-" not in self.suite:
            sources.append(f"{kind} {security} {self.suite}-security main\n")
        for folder in ("lists/partial", "archives/partial", "none"):
            (self.state / folder).mkdir(parents=True, exist_ok=True)
        (self.state / "sources.list").write_text("".join(sources))
        self._apt("apt-get", "update", "--error-on=any")
        (self.state / "status").touch()

    def matching(self, pattern: str) -> list[str]:
        """List the packages whose whole name matches, oldest version first."""
        names = [name for name in self.apt("apt-cache", "pkgnames").split()
                 if re.fullmatch(pattern, name)]
        if not names:
            raise HarnessError(f"Debian {self.suite} has no package like {pattern}")
        return sorted(names, key=numbers_in)

    def closure(self, *packages: str) -> list[str]:
        """List the packages and all that they depend on."""
        plan = self.apt("apt-get", "install", "--simulate", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.MULTILINE)

    def download(self, folder: Path, *packages: str) -> list[Path]:
        folder.mkdir(parents=True, exist_ok=True)
        self.apt("apt-get", "download", *packages, cwd=folder)
        return [next(folder.glob(f"{package}_*.deb")) for package in packages]

    def unpack(self, root: Path, *packages: str) -> None:
        for deb in self.download(root / ".debs", *packages):
            run("sh", "-c", 'dpkg-deb --fsys-tarfile "$0" | tar -xC "$1" --keep-directory-symlink',
                deb, root)
            deb.unlink()
        (root / ".debs").rmdir()

    def source_versions(self, package: str) -> list[str]:
        """List a source package's versions, oldest first. Some outlast their binaries."""
        records = self.apt("apt-cache", "--only-source", "showsrc", package)
        return sorted(re.findall(r"^Version: (\S+)", records, re.MULTILINE), key=numbers_in)

    def unpack_upstream(self, root: Path, package: str, version: str) -> None:
        """Unpack a source package without Debian's patches."""
        self.apt("apt-get", "source", "--only-source", "--download-only", "--tar-only",
                 f"{package}={version}", cwd=root)
        run("tar", "-xf", next(root.glob(f"{package}_*.orig.tar.xz")), "-C", root,
            "--strip-components=1")
        for download in root.glob(f"{package}_*"):
            download.unlink()
