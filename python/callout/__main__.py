"""The `callout` command, without its window."""

import os
import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and gives its exit status."""
    # As in the program itself, Ctrl+C ends the process. No file is ever left half written.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Mesa complains where there is none, and nothing can be made below this one.
    if sys.platform == "linux":
        os.environ.setdefault("XDG_RUNTIME_DIR", os.devnull)
    return _native.run(["callout", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
