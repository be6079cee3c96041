"""Reads the lists in tests/suites, and finds their files. docs/judge.md describes the format."""
import re
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path

from convert import FORMATS, convert

REPOSITORY = Path(__file__).resolve().parents[2]
CONVERTED = REPOSITORY / "artifacts" / "suites"


@dataclass
class Case:
    name: str
    model: Path
    data: list[str]
    expect: str
    value: float | None


class Missing(Exception):
    """A file that a case needs is not there."""


def add_arguments(parser) -> None:
    parser.add_argument("suites", nargs="+", type=Path)
    parser.add_argument("-k", "--only", default="", help="a regular expression on case names")
    parser.add_argument("--archives", type=Path, metavar="FOLDER", help="where the public archives lie")


def locate(word: str, suite: Path, archives: Path | None) -> Path:
    """The file that a list names as PATH, @ARCHIVE/PATH or FORMAT:@ARCHIVE/PATH."""
    kind, path = re.fullmatch(r"(?:([\w-]+):)?(.*)", word).groups()
    if path.startswith("@"):
        archive = path[1:].split("/")[0]
        if archives is None:
            raise Missing(f"the archive {archive} is needed: name the folder that holds it with --archives")
        if not (archives / archive).is_dir():
            raise Missing(f"the archive {archive} is not in {archives}")
        file = archives / path[1:]
    else:
        file = suite.parent / path
    if not file.is_file():
        raise Missing(f"there is no file {file}")
    if kind is None:
        return file.absolute()
    if kind not in FORMATS:
        raise Missing(f"there is no converter for '{kind}'")
    stem = re.sub(r"(\.(col|tsp|vrp|dat|txt|mps))?(\.gz)?$", "", file.name)
    target = CONVERTED / kind / (stem + (".fzn" if kind == "mps" else ".dzn"))
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(convert(kind, file))
    return target


def read_case(row: list[str], suite: Path, archives: Path | None) -> Case:
    name, model, data, expected = row
    expect, _, value = expected.partition("=")
    words = [word if word.startswith("-") else str(locate(word, suite, archives)) for word in shlex.split(data)]
    return Case(name, locate(model, suite, archives), words, expect, float(value) if value else None)


def read_cases(args) -> list[Case]:
    """The selected cases. Exits before anything runs if one of them lacks a file."""
    cases = []
    faults = []
    for suite in args.suites:
        if not suite.is_file():
            sys.exit(f"there is no suite {suite}")
        for number, line in enumerate(suite.read_text().splitlines(), 1):
            row = line.split("\t")
            if not line or line.startswith("#") or not re.search(args.only, row[0]):
                continue
            if len(row) != 4:
                sys.exit(f"{suite}:{number}: a row has four fields, with tabs between them")
            try:
                cases.append(read_case(row, suite, args.archives))
            except Missing as fault:
                faults.append(f"{suite}: {fault}")
    if faults:
        sys.exit("\n".join([*dict.fromkeys(faults), "docs/judge.md says where to get each archive."]))
    if not cases:
        sys.exit("no case selected")
    return cases
