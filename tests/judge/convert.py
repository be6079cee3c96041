#!/usr/bin/env python3
"""Print a public instance as data for a model of tests/suites, or an MPS file as FlatZinc."""
import argparse
import gzip
import itertools
import math
import re
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

SPARE_VEHICLES = 3


def array(values) -> str:
    return "[" + ",".join(map(str, values)) + "]"


def matrix(rows) -> str:
    return "[|" + "\n|".join(",".join(map(str, row)) for row in rows) + "|]"


def assignments(**values) -> str:
    return "".join(f"{name} = {value};\n" for name, value in values.items())


def rows_of(numbers: list[int], height: int, width: int) -> list[list[int]]:
    if len(numbers) < height * width:
        raise ValueError("the file ends early")
    return [numbers[row * width:(row + 1) * width] for row in range(height)]


def dimacs(text: str) -> str:
    """For colouring.mzn, with one colour more than a greedy colouring in input order takes."""
    lines = [line.split() for line in text.splitlines() if line.strip()]
    n = [int(line[2]) for line in lines if line[0] == "p"][0]
    pairs = (sorted(map(int, line[1:3])) for line in lines if line[0] == "e")
    edges = sorted({(u, v) for u, v in pairs if u != v})
    earlier = defaultdict(list)
    for u, v in edges:
        earlier[v].append(u)
    colour = {}
    for v in range(1, n + 1):
        taken = {colour[u] for u in earlier[v]}
        colour[v] = next(c for c in itertools.count(1) if c not in taken)
    ends = {"from": array(u for u, _ in edges), "to": array(v for _, v in edges)}
    return assignments(n=n, k=max(colour.values()) + 1, **ends)


def tsplib_field(text: str, name: str) -> str:
    found = re.search(rf"^{name}\s*:\s*(\S+)", text, re.M)
    if not found:
        raise ValueError(f"it has no {name}")
    return found[1]


def tsplib_section(text: str, name: str) -> list[list[str]]:
    """The section's line for each node, without the node's number."""
    n = int(tsplib_field(text, "DIMENSION"))
    lines = text.split(name)[1].strip().splitlines()
    return [lines[node].split()[1:] for node in range(n)]


def coordinates(text: str) -> tuple[list[float], list[float]]:
    if tsplib_field(text, "EDGE_WEIGHT_TYPE") != "EUC_2D":
        raise ValueError("only EUC_2D distances are supported")
    points = tsplib_section(text, "NODE_COORD_SECTION")
    return [float(x) for x, _ in points], [float(y) for _, y in points]


def tsplib(text: str) -> str:
    """For tour.mzn."""
    x, y = coordinates(text)
    return assignments(n=len(x), x=array(x), y=array(y))


def cvrplib(text: str) -> str:
    """For routes.mzn. The first node is the depot."""
    x, y = coordinates(text)
    capacity = int(tsplib_field(text, "CAPACITY"))
    demand = [int(line[0]) for line in tsplib_section(text, "DEMAND_SECTION")[1:]]
    n = len(demand)
    return assignments(
        n=n, vehicles=math.ceil(sum(demand) / capacity) + SPARE_VEHICLES, capacity=capacity,
        x=f"array1d(0..{n}, {array(x)})", y=f"array1d(0..{n}, {array(y)})", demand=array(demand))


def qaplib(text: str) -> str:
    """For layout.mzn, which takes symmetric matrices."""
    n, *numbers = map(int, text.split())
    rows = rows_of(numbers, 2 * n, n)
    return assignments(n=n, flow=matrix(rows[n:]), distance=matrix(rows[:n]))


def job_shop(text: str) -> str:
    """For job-shop.mzn, from a line of machines and times for each job."""
    n, m, *numbers = map(int, re.sub("#.*", "", text).split())
    jobs = rows_of(numbers, n, 2 * m)
    return assignments(n=n, m=m, machine=matrix(job[::2] for job in jobs), time=matrix(job[1::2] for job in jobs))


def flow_shop(text: str) -> str:
    """For flow-shop.mzn, from the first instance in one of Taillard's files, which have a line for each machine."""
    n, m, _seed, _upper, _lower, *numbers = map(int, re.findall(r"\d+", text))
    return assignments(n=n, m=m, machine=matrix([range(m)] * n), time=matrix(zip(*rows_of(numbers, m, n))))


@dataclass
class Column:
    name: str
    is_integer: bool
    low: float = 0.0
    high: float = math.inf


@dataclass
class Row:
    sense: str
    terms: list[tuple[float, Column]]
    side: float = 0.0


def read_mps(text: str) -> tuple[list[Column], list[Row]]:
    """Reads what the listed instances use, and refuses the rest of the format."""
    columns = {}
    rows = {}
    section = None
    is_integer = False
    for line in text.split("\nENDATA")[0].splitlines():
        words = line.split()
        if not words or line.startswith("*"):
            continue
        if not line[0].isspace():
            section = words[0]
        elif section == "ROWS":
            rows[words[1]] = Row(words[0], [])
        elif section == "COLUMNS" and "'MARKER'" in words:
            is_integer = "'INTORG'" in words
        elif section == "COLUMNS":
            column = columns.setdefault(words[0], Column(f"x{len(columns)}", is_integer))
            for row, value in zip(words[1::2], words[2::2]):
                rows[row].terms.append((float(value), column))
        elif section == "RHS":
            pairs = words[len(words) % 2:]  # the vector's name may be blank
            for row, value in zip(pairs[::2], pairs[1::2]):
                rows[row].side = float(value)
        elif section == "BOUNDS" and words[0] in ("LO", "UP", "FX"):
            column = columns[words[-2]]
            if words[0] != "UP":
                column.low = float(words[-1])
            if words[0] != "LO":
                column.high = float(words[-1])
        else:
            raise ValueError(f"'{line.strip()}' in {section} is not supported")
    return list(columns.values()), list(rows.values())


def mps(text: str) -> str:
    """A row is on integers if all its numbers and columns are, and else on floats."""
    columns, rows = read_mps(text)
    goal = [row for row in rows if row.sense == "N"][0]
    objective = Column("objective", all(a.is_integer() and column.is_integer for a, column in goal.terms))
    variables = []
    constraints = []
    for column in columns:
        kind = int if column.is_integer else float
        if column.high < math.inf:
            variables.append(f"var {kind(column.low)}..{kind(column.high)}: {column.name};")
        else:
            variables.append(f"var {kind.__name__}: {column.name};")
            constraints.append(f"constraint {kind.__name__}_le({kind(column.low)},{column.name});")
    variables.append(f"var {'int' if objective.is_integer else 'float'}: objective :: output_var;")

    float_copies = {}
    definition = Row("E", [*goal.terms, (-1.0, objective)], goal.side)
    for row in [definition, *(row for row in rows if row.sense != "N" and (row.terms or row.side))]:
        is_integer = row.side.is_integer() and all(a.is_integer() and column.is_integer for a, column in row.terms)
        kind = int if is_integer else float
        sign = -1 if row.sense == "G" else 1
        names = [float_copies.setdefault(column.name, "f" + column.name[1:]) if column.is_integer and not is_integer
                 else column.name for _, column in row.terms]
        factors = array(kind(sign * a) for a, _ in row.terms)
        builtin = f"{kind.__name__}_lin_{'eq' if row.sense == 'E' else 'le'}"
        constraints.append(f"constraint {builtin}({factors},{array(names)},{kind(sign * row.side)});")
    for name, copy in sorted(float_copies.items()):
        variables.append(f"var float: {copy};")
        constraints.append(f"constraint int2float({name},{copy});")
    return "\n".join([*variables, *constraints, "solve minimize objective;\n"])


FORMATS = {"dimacs": dimacs, "tsplib": tsplib, "cvrplib": cvrplib, "qaplib": qaplib, "job-shop": job_shop,
           "flow-shop": flow_shop, "mps": mps}


def convert(kind: str, file: Path) -> str:
    try:
        content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
        return FORMATS[kind](content.decode("latin-1"))
    except (OSError, ValueError, LookupError) as fault:
        sys.exit(f"{file} cannot be read as {kind}: {fault}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("format", choices=FORMATS)
    parser.add_argument("file", type=Path)
    args = parser.parse_args()
    sys.stdout.write(convert(args.format, args.file))
