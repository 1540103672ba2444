# SPDX-License-Identifier: GPL-2.0-only
"""A small Debian mirror on the loopback address, and a machine whose apt knows it."""
import hashlib
import io
import os
import subprocess
import sys
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from harness.host import ROOT, run

HOST = run("dpkg", "--print-architecture").strip()
APT_CONFIG = """
Dir::Etc "{0}/etc";
Dir::State "{0}";
Dir::Cache "{0}/lists";
APT::Sandbox::User "root";
Acquire::http::Proxy "DIRECT";
Acquire::Retries::Delay "false";
"""
# The lists are not signed, and nobody should wait here.
PRELUDE = """
from harness import debian, host
debian.KEYRING += " trusted=yes"
debian.PAUSES = (0, 0, 0)
debian.host_suite = lambda: "bookworm"
from harness import kernels
"""


def tarball(files, mode="w"):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode=mode, format=tarfile.GNU_FORMAT) as tar:
        for name, data in files.items():
            info = tarfile.TarInfo(f"./{name}" if mode == "w" else name)
            info.size = len(data)
            tar.addfile(info, io.BytesIO(data))
    return out.getvalue()


def deb(files):
    members = {"debian-binary": b"2.0\n", "control.tar": tarball({}), "data.tar": tarball(files)}
    return b"!<arch>\n" + b"".join(f"{name:16}{0:<12}{0:<6}{0:<6}{644:<8}{len(data):<10}`\n"
                                   .encode() + data for name, data in members.items())


def summary(data):
    return f"{hashlib.sha256(data).hexdigest()} {len(data)}"


class Mirror:
    def __init__(self, folder):
        self.folder = folder
        self.cache = folder / "cache"
        self.pool = {}
        self.indexes = {}  # records, by suite and architecture
        self.breaks = {}  # how often the downloads with this in their name break off
        self.requests = []
        self.online = True
        self.variables = {}
        mirror = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                mirror.serve(self)

            def log_message(self, *_):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        self.url = f"http://127.0.0.1:{self.server.server_port}"
        for name in ("etc/apt.conf.d", "etc/preferences.d", "lists/partial"):
            (folder / name).mkdir(parents=True)
        (folder / "apt.conf").write_text(APT_CONFIG.format(folder))
        for suite in ("bookworm", "bookworm-security", "trixie", "trixie-security"):
            self.add(suite, "base-files", architectures=("arm64", HOST))

    def close(self):
        self.server.shutdown()
        self.server.server_close()

    def _lists(self, suite):
        return {f"main/{'source/Sources' if kind == 'source' else f'binary-{kind}/Packages'}":
                "\n".join(self.indexes[suite].get(kind, [])).encode()
                for kind in ("arm64", HOST, "source")}

    def _file(self, path):
        _, _, area, *rest = path.replace("%2b", "+").replace("%7e", "~").split("/", 4)
        if area == "pool":
            return self.pool.get(rest[0])
        suite, name = rest
        if suite not in self.indexes:
            return None
        lists = self._lists(suite)
        if name != "Release":
            return lists.get(name)
        label = "Debian-Security" if suite.endswith("security") else "Debian"
        return (f"Label: {label}\nCodename: {suite}\nDate: Thu, 01 Jan 2015 00:00:00 UTC\n"
                f"Architectures: arm64 {HOST}\nComponents: main\nSHA256:\n"
                + "".join(f" {summary(data)} {name}\n" for name, data in lists.items())).encode()

    def serve(self, request):
        self.requests.append(request.path)
        if not self.online:
            return
        if (data := self._file(request.path)) is None:
            return request.send_error(404)
        request.send_response(200)
        request.send_header("Content-Length", len(data))
        request.end_headers()
        for part in self.breaks:
            if part in request.path and self.breaks[part]:
                self.breaks[part] -= 1
                data = data[:len(data) // 2]
        request.wfile.write(data)

    def add(self, suite, name, files={}, depends="", architectures=("arm64",)):
        data = self.pool[f"{name}.deb"] = deb(files)
        checksum, size = summary(data).split()
        for architecture in set(architectures):
            self.indexes.setdefault(suite, {}).setdefault(architecture, []).append(
                f"Package: {name}\nVersion: 1\nArchitecture: {architecture}\n"
                f"Filename: pool/{name}.deb\nSize: {size}\nSHA256: {checksum}\n"
                + (f"Depends: {depends}\n" if depends else ""))

    def add_release(self, version, suite="bookworm-security", without="", split=False):
        release = f"{version}-arm64"
        image = {f"boot/vmlinuz-{release}": b"", f"usr/lib/modules/{release}/modules.order": b""}
        packages = {
            "image": (release, {} if split else image, f"linux-binary-{release}" * split),
            "binary": (release, image, ""),
            "headers": (release, {f"usr/src/linux-headers-{release}/Makefile": b""},
                        f"linux-headers-{version}-common (= 1), linux-kbuild-{version}, gcc-12"),
            "common": (f"{version}-common", {}, "")}
        for kind, (name, files, depends) in packages.items():
            if kind != without:
                self.add(suite, f"linux-{kind.replace('common', 'headers')}-{name}", files, depends)
        if without != "kbuild":
            self.add(suite, f"linux-kbuild-{version}", {f"usr/lib/linux-kbuild-{version}/x": b""},
                     architectures=("arm64", HOST))

    def add_source(self, version, suite="trixie-backports", packaged=True):
        tree = tarball({"linux/Makefile": version.encode()}, "w:xz")
        name = "linux-source-" + ".".join(version.split(".")[:2])
        if packaged:
            self.add(suite, name, {f"usr/src/{name}.tar.xz": tree})
        self.pool[f"linux_{version}.orig.tar.xz"] = tree
        self.indexes.setdefault(suite, {}).setdefault("source", []).append(
            f"Package: linux\nBinary: {name}\nVersion: {version}-1\nDirectory: pool\n"
            f"Checksums-Sha256:\n {summary(tree)} linux_{version}.orig.tar.xz\n")

    def _environment(self):
        inherited = {key: value for key, value in os.environ.items() if "SSD_OLED" not in key}
        return {**inherited, "APT_CONFIG": str(self.folder / "apt.conf"),
                "SSD_OLED_CACHE": str(self.cache), "PYTHONPATH": str(ROOT / "tests/support"),
                **self.variables}

    def tell_apt(self, *suites, update=True):
        (self.folder / "etc/sources.list").write_text("".join(
            f"deb [trusted=yes] {self.url}/debian{'-security' * ('security' in suite)} {suite} "
            "main\n" for suite in suites))
        if update:
            subprocess.run(["apt-get", "update"], env=self._environment(), check=True,
                           capture_output=True)

    def ask(self, expression, status=0):
        """Evaluate it in the harness. Returns the value, or all that a failure printed."""
        if not (self.folder / "etc/sources.list").exists():
            self.tell_apt("bookworm", "bookworm-security")
        script = (f"{PRELUDE}try:\n print({expression})\n"
                  "except host.HarnessError as error:\n exit(str(error))")
        done = subprocess.run([sys.executable, "-B", "-c", script], env=self._environment(),
                              text=True, capture_output=True)
        assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
        return (done.stderr if status else done.stdout).strip()

    def age_the_lists(self):
        for stamp in self.cache.glob("apt/*/status"):
            os.utime(stamp, (0, 0))
