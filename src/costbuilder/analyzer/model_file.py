"""A model on disk: a zip of `model.json` and NumPy arrays. docs/training.md describes it."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError

FORMAT_VERSION = 1
MAX_BYTES = 1 << 30

_HEADER = "model.json"
NOT_A_MODEL = "not a model; give a file that `costbuilder train` wrote"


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
    """Write a model file. The same model always gives the same bytes."""
    header = {"format_version": FORMAT_VERSION, "units": model.units, "about": model.about}
    members = {_HEADER: json.dumps(header, ensure_ascii=False, indent=1).encode()}
    for name, array in sorted(model.arrays.items()):
        np.save(buffer := io.BytesIO(), array, allow_pickle=False)
        members[f"{name}.npy"] = buffer.getvalue()
    with atomic_path(path) as draft, zipfile.ZipFile(draft, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)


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
                if name.startswith(prefix) and name.endswith(".npy")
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
    except (
        zipfile.BadZipFile,
        zlib.error,
        KeyError,
        TypeError,
        ValueError,
        EOFError,
        MemoryError,
        RuntimeError,
    ):
        raise InputError(NOT_A_MODEL, path) from None
