"""`python -m costbuilder`."""

import sys

from costbuilder.cli import main

if __name__ == "__main__":
    sys.exit(main())
