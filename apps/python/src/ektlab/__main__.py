"""The command line, as `ektlab` or `python -m ektlab`."""

import os
import sys
from pathlib import Path

from ._program import command_line


def main() -> None:
    # A link named KoMPoST.exe stands in for that program. pip's script drops the ending.
    is_kompost = Path(sys.argv[0]).stem == "KoMPoST"
    words = [*command_line(), *(["kompost"] if is_kompost else []), *sys.argv[1:]]
    os.execv(words[0], words)


if __name__ == "__main__":
    main()
