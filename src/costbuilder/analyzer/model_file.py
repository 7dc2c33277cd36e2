"""A model on disk: a zip of `model.json` and NumPy arrays. docs/training.md describes it."""

import io
import json
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.choices import CONVENTIONS
from costbuilder.digests import SHIPPED
from costbuilder.errors import InputError

FORMAT_VERSION = 1
MAX_BYTES = 1 << 30

# Starts the names of the arrays of word classes, which both halves of a model use.
CLASSES = "classes_"

_HEADER = "model.json"
NOT_A_MODEL = "not a model; give a file that `costbuilder train` wrote"

# The start of a zip's first member: its signature, and the lengths of its name and extra field.
_MEMBER = struct.Struct("<4s22xHH")
_OPENING = re.compile(rb'\{\s*"format_version": \d+,\s*"units": "')
_OPENING_BYTES = 4096
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)


class Model(NamedTuple):
    """The contents of a model file.

    `about` lists what it learned from, as `gold` and `also`: each file's name and sentences.
    """

    units: str
    arrays: Mapping[str, np.ndarray]
    about: dict[str, Any]


def has_learned_from(model: Model, gold: str | PathLike[str]) -> bool:
    """Tell whether a model was trained on a gold file.

    Names are compared without their suffixes, since one corpus comes in several formats.
    """
    names = [name for key in ("gold", "also") for name, _ in model.about.get(key, [])]
    return Path(gold).name.partition(".")[0] in {name.partition(".")[0] for name in names}


def write_model(model: Model, path: str | PathLike[str]) -> None:
    """Write a model file, over nothing but a model. The same model gives the same bytes."""
    header = {"format_version": FORMAT_VERSION, "units": model.units, "about": model.about}
    members = {_HEADER: json.dumps(header, ensure_ascii=False, indent=1).encode()}
    for name, array in sorted(model.arrays.items()):
        np.save(buffer := io.BytesIO(), array, allow_pickle=False)
        members[f"{name}.npy"] = buffer.getvalue()
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
    # A link is the user's, so it stays, and the model that it names is replaced.
    with atomic_path(os.path.realpath(path) if os.path.islink(path) else path) as draft:
        draft.write_bytes(packed.getvalue())
        check_replaceable(path)


def check_replaceable(path: str | PathLike[str]) -> None:
    """Refuse a name that is taken by anything but a model, be it damaged or of a later version."""
    if os.path.lexists(path) and not (
        os.path.isfile(path) and (_starts_as_model(path) or _holds_model(path))
    ):
        raise InputError("exists and is not a model; move it away, or choose another name", path)


def _starts_as_model(path: str | PathLike[str]) -> bool:
    """This knows a model that is cut short, and so has lost the list of members at its end."""
    with open(path, "rb") as file, suppress(struct.error, zlib.error):
        signature, name, extra = _MEMBER.unpack(file.read(_MEMBER.size))
        if signature == b"PK\3\4" and file.read(name + extra)[:name] == _HEADER.encode():
            inflater = zlib.decompressobj(-zlib.MAX_WBITS)
            text = inflater.decompress(file.read(_OPENING_BYTES), _OPENING_BYTES)
            return bool(_OPENING.match(text))
    return False


def _holds_model(path: str | PathLike[str]) -> bool:
    """Other programs' zips have a model.json too, so its keys decide, or else the arrays' names."""
    with suppress(*_UNREADABLE, OSError, KeyError, ValueError), zipfile.ZipFile(path) as archive:
        try:
            with archive.open(_HEADER) as member:
                header = json.loads(member.read(MAX_BYTES))
        except _UNREADABLE:
            with zipfile.ZipFile(SHIPPED / f"{CONVENTIONS[0]}.model") as shipped:
                return archive.namelist() == shipped.namelist()
        return isinstance(header, dict) and header.keys() >= {"format_version", "units"}
    return False


def read_model(path: str | PathLike[str], prefix: str = "") -> Model:
    """Read a model file, loading only the arrays whose names start with `prefix`."""
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise InputError(f"unpacks to more than {MAX_BYTES >> 20} MiB", path)
            header = json.loads(archive.read(_HEADER))
            if header["format_version"] > FORMAT_VERSION:
                raise InputError("this model is from a later costbuilder; upgrade to use it", path)
            if header["units"] not in CONVENTIONS:
                raise InputError(NOT_A_MODEL, path)
            arrays = {
                name.removesuffix(".npy"): np.load(
                    io.BytesIO(archive.read(name)), allow_pickle=False
                )
                for name in archive.namelist()
                if name.startswith((prefix, CLASSES)) and name.endswith(".npy")
            }
            about = {
                key: [[str(name), int(size)] for name, size in files]
                for key, files in dict(header["about"]).items()
            }
            return Model(header["units"], arrays, about)
    except OSError as error:
        raise InputError(error.strerror or NOT_A_MODEL, path) from None
    except InputError:
        raise
    except (*_UNREADABLE, KeyError, TypeError, ValueError, MemoryError):
        raise InputError(NOT_A_MODEL, path) from None
