# SPDX-License-Identifier: GPL-2.0-only
"""Read and write files, on this system or on one that is mounted at --root."""
import contextlib
import errno
import glob
import os
import secrets
from pathlib import Path

MOST_LINKS = 40


def read(path: Path) -> str:
    """Return a text attribute or device-tree property, or "" if it is not there."""
    try:
        return path.read_text(errors="replace").replace("\0", " ").strip()
    except OSError:
        return ""


def _resolve_as_in_chroot(root: Path, path: Path) -> Path:
    at, parts, links = root, list(path.relative_to(root).parts), 0
    while parts:
        part = parts.pop(0)
        if part == "/":
            at = root
        elif part == "..":
            at = at if at == root else at.parent
        elif not os.path.islink(at / part):
            at /= part
        elif (links := links + 1) > MOST_LINKS:
            raise OSError(errno.ELOOP, os.strerror(errno.ELOOP), str(path))
        else:
            parts[:0] = (at / part).readlink().parts
    return at


def inside(root: Path, path: Path) -> Path:
    """Return the path, unless a link would lead it astray: a link counts from the root given."""
    meant = _resolve_as_in_chroot(root, path)
    return path if Path(os.path.realpath(path)) == meant else meant


def write_safely(path: Path, data: bytes) -> None:
    """A full disk or a power cut leaves the old file or the new one. The caller has the lock."""
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    stem = f"{path.name}.ssd-oled-new"
    # A run that was killed may have left its draft.
    for stale in path.parent.glob(f"{glob.escape(stem)}*"):
        with contextlib.suppress(OSError):
            stale.unlink()
    if path.exists() and path.read_bytes() == data:
        return
    draft = path.with_name(f"{stem}-{secrets.token_hex(4)}")
    try:
        with open(draft, "xb") as out:
            out.write(data)
            out.flush()
            os.fsync(out.fileno())
        # FAT has neither owners nor modes.
        with contextlib.suppress(FileNotFoundError, PermissionError):
            old = path.stat()
            os.chmod(draft, old.st_mode)
            os.chown(draft, old.st_uid, old.st_gid)
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise OSError(error.errno, error.strerror, str(path)) from None
    folder = os.open(path.parent, os.O_RDONLY)
    os.fsync(folder)
    os.close(folder)


def remove_with_folder(path: Path) -> None:
    """Delete a file, and its folder if nothing else is in it."""
    if path.exists():
        path.unlink()
        with contextlib.suppress(OSError):
            path.parent.rmdir()


def check_writable(path: Path) -> None:
    """Fail as write_safely() would, for the usual causes, before anything has been changed."""
    folder = next(folder for folder in path.resolve().parents if folder.exists())
    if not os.access(folder, os.W_OK) or not folder.is_dir():
        is_read_only = os.statvfs(folder).f_flag & os.ST_RDONLY
        cause = errno.EROFS if is_read_only else errno.EACCES
        raise OSError(cause, os.strerror(cause), str(path))
