"""Checks that each public header opens with a comment, and that each of its functions has one of its own.

A function's comment stands on the line above it, or at the end of its line. Give it the headers to check.
"""
import re
import sys
from pathlib import Path
from typing import Iterator

# It starts in the first column, and the name is the last word before the first bracket.
DECLARATION = re.compile(r"(?!typedef|#|//)(?:[A-Za-z_][\w *]*[ *])?(fr_\w+)\(")


def is_prose(line: str) -> bool:
    return line.startswith("//") and "clang-format" not in line


def faults_of(lines: list[str]) -> Iterator[tuple[int, str]]:
    if not is_prose(lines[0]):
        yield 1, "the header opens with no manual"
    for index, line in enumerate(lines):
        match = DECLARATION.match(line)
        if not match:
            continue
        is_whole = re.search(r"[;}] +//", line)
        if not is_prose(lines[index - 1]) and not is_whole:
            yield index + 1, f"{match[1]} has no comment"


def main() -> int:
    faults = 0
    for name in sys.argv[1:]:
        for number, fault in faults_of(Path(name).read_text(encoding="utf-8").splitlines()):
            print(f"{name}:{number}: {fault}")
            faults += 1
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
