"""Telling whether a file has changed."""

from pathlib import Path


def stamp(file: Path) -> str:
    """Changes when the file does, and takes no reading."""
    status = file.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
