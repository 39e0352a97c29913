"""Finds the native `relata` program that this package installed."""

from importlib.metadata import files
from pathlib import Path


def find_relata() -> Path:
    """The program's path, whether or not its folder is on PATH."""
    for file in files("relata") or []:
        if file.name in ("relata", "relata.exe"):
            return Path(str(file.locate())).resolve()
    raise FileNotFoundError("the relata program is missing; install the package again")
