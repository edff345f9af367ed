"""``python -m urcore`` is the ``urcore`` command."""

import sys

from urcore.cli import main

if __name__ == "__main__":
    sys.exit(main())
