"""`python -m relata ARGUMENT...` runs the program."""

import os
import signal
import subprocess
import sys

from relata import find_relata

command = [str(find_relata()), *sys.argv[1:]]
if sys.platform == "win32":
    # Windows cannot replace a process, so this one waits, and leaves Ctrl-C to the program.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))
os.execv(command[0], command)
