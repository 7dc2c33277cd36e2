"""The user's files, as a job reads them from the plan's copies."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from costbuilder.pipeline.plan import Plan, of_shard

if TYPE_CHECKING:
    from costbuilder.lexicon.user_words import UserDictionary


def user_words(plan: Plan) -> "UserDictionary | None":
    if not plan.user_dict:
        return None
    from costbuilder.lexicon.user_words import read_user_dictionary

    return read_user_dictionary(plan.user_dict)


def repeats_of(plan: Plan, shard: str) -> np.ndarray | None:
    """One flag for each sentence, if repeats are dropped."""
    return np.fromfile(of_shard(plan.repeats, shard), np.bool_) if plan.repeats else None


def text_of(copy: str) -> str:
    return Path(copy).read_bytes().decode()
