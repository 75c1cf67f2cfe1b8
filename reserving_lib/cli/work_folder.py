"""Copying the course into a student's folder, without ever overwriting their work.

The folder keeps a record of what was delivered. A file that still matches its record is
untouched and may be updated; any other file is the student's.
"""

import hashlib
import json
import os
import uuid
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

DEFAULT_FOLDER = "reserving-course-work"
WELCOME = "notebooks/00_welcome.ipynb"
RECORD = ".reserving-course.json"
RECORD_FORMAT = 1
PARTS = ("notebooks", "exercises", "solutions")
_PARTIAL = ".reserving-course-partial"


class CourseError(Exception):
    """A failure that one line can explain."""


@dataclass
class Report:
    """What a copy did, as paths within the folder."""

    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    edited: list[str] = field(default_factory=list)
    newer: list[str] = field(default_factory=list)
    """The edited files of which this release has a different version than was delivered."""


def material() -> Path:
    """Where the built notebooks are: inside an installed wheel, or else in the checkout."""
    package = Path(__file__).resolve().parent.parent
    for root in (package / "material", package.parent):
        if (root / "notebooks").is_dir():
            return root
    raise CourseError("the notebooks are missing from this installation; install the course again")


def copy_course(source: Path, folder: Path, parts: Sequence[str] = PARTS) -> Report:
    """Restore missing files, update untouched ones, and leave edited ones alone."""
    if folder.resolve() == source.resolve():
        raise CourseError(f"{folder} is the course's own copy; choose another folder for your work")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        recorded = _read_record(folder / RECORD)
        delivered, report = dict(recorded), Report()
        try:
            for name in _released(source, parts):
                _deliver((source / name).read_bytes(), folder, name, delivered, report)
        finally:
            if delivered != recorded:
                record = {"format": RECORD_FORMAT, "files": delivered}
                _write_whole(folder / RECORD, json.dumps(record, indent=1).encode())
    except OSError as error:
        place = error.filename2 or error.filename or folder
        where = "" if Path(place) == folder else f" ({place})"
        raise CourseError(f"cannot write to {folder}: {error.strerror or error}{where}") from None
    return report


def _released(source: Path, parts: Sequence[str]) -> list[str]:
    found = [path for part in parts for path in (source / part, *(source / part).rglob("*"))]
    paths = [path.relative_to(source) for path in found]
    visible = [path for path in paths if not any(piece.startswith(".") for piece in path.parts)]
    return sorted(path.as_posix() for path in visible if (source / path).is_file())


def _deliver(
    content: bytes, folder: Path, name: str, delivered: dict[str, str], report: Report
) -> None:
    target, released = folder / name, _fingerprint(content)
    if not os.path.lexists(target):
        target.parent.mkdir(parents=True, exist_ok=True)
        _write_whole(target, content)
        report.added.append(name)
    elif (present := _fingerprint(target.read_bytes()) if target.is_file() else "") != released:
        if present != delivered.get(name) or target.is_symlink():
            report.edited.append(name)
            if released != delivered.get(name):
                report.newer.append(name)
            return
        _write_whole(target, content)
        report.updated.append(name)
    delivered[name] = released


def _fingerprint(content: bytes) -> str:
    # Git and some editors change line ends on Windows; that is no edit.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _read_record(path: Path) -> dict[str, str]:
    """The fingerprints delivered. With no usable record, every file that differs is kept."""
    try:
        record = json.loads(path.read_bytes())
        version, files = int(record["format"]), record.get("files")
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return {}
    if version > RECORD_FORMAT:
        raise CourseError(f"{path.parent} was made by a newer release; upgrade the course first")
    return files if isinstance(files, dict) else {}


def _write_whole(target: Path, content: bytes) -> None:
    """Write beside the target and rename, so that it is either old or new, and never half."""
    for left_by_a_kill in target.parent.glob(f"*{_PARTIAL}"):
        left_by_a_kill.unlink(missing_ok=True)
    partial = target.with_name(f".{uuid.uuid4().hex}{_PARTIAL}")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from None
    finally:
        partial.unlink(missing_ok=True)
