"""The `bitsweep` command."""

import signal
import sys

from bitsweep import _native


def main() -> int:
    """Run the command on this process's arguments, and return its exit status."""
    # Python's own handler would wait for the command to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["bitsweep", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
