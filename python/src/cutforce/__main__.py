"""The `cutforce` command."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command with the process's arguments, and exits."""
    # Python has a handler of its own there, unless the parent process ignores the signal.
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command([sys.executable, "-m", "cutforce"], sys.argv[1:]))


if __name__ == "__main__":
    main()
