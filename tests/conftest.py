import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Numba reads this when it is first imported, which no test module has done yet.
os.environ["NUMBA_BOUNDSCHECK"] = "1"

# No deadline: the first example may have to compile a kernel.
settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=100,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def data():
    """The folder of public corpora. Tests that need it are skipped without it."""
    folder = os.environ.get("COSTBUILDER_DATA")
    if not folder:
        pytest.skip("COSTBUILDER_DATA is not set")
    return Path(folder).resolve()
