#!/usr/bin/env python3
"""Solve random structured models under random mixes of flags and annotations, and compare with the plain kernel.

Each fault is written to fault-SEED.fzn, with its flags in the first line, and makes the exit status 1.
"""
import argparse
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from random import Random

from structured_models import draw, listed

PLAIN = "--symmetry off --dominance off --soft-consistency off --algorithm kernel".split()
MIXES_PER_MODEL = 4
MILLISECONDS_PER_RUN = 4000


class Fault(Exception):
    def __init__(self, flags, cause, text):
        super().__init__(f"% {' '.join(flags)}: {cause}\n{text}")


@dataclass
class Answer:
    solutions: list[dict[str, str]]
    is_complete: bool
    bound: int | None
    error: str


def solve(solver, text, flags):
    run = subprocess.run([solver, "-t", str(MILLISECONDS_PER_RUN), "-s", *flags],
                         input=text, capture_output=True, text=True)
    solutions = [dict(re.findall(r"(\w+) = (-?\d+);", block)) for block in run.stdout.split("----------")[:-1]]
    bound = re.search(r"objectiveBound=(-?\d+)", run.stdout)
    error = run.stderr.strip()
    if "covered only" in error:  # the warning about unbounded variables
        error = ""
    if run.returncode and not error:
        error = f"exit status {run.returncode}"
    return Answer(solutions, "==========" in run.stdout or "UNSAT" in run.stdout, bound and int(bound[1]), error)


def draw_flags(random):
    choices = [
        ["", "", "-f"],
        ["", "", "-p 3", "-p 7"],
        ["", "", "", "--symmetry lex", "--symmetry tree", "--symmetry greedy"],
        ["", "", "--soft-search off"],
    ]
    return [word for options in choices for word in random.choice(options).split()]


class Trial:
    """One model. Costs are multiplied by `sign`, so that less is always better."""

    def __init__(self, solver, seed):
        self.solver = solver
        self.random = Random(seed)
        model, self.x, self.cost = draw(self.random)
        self.body = model.text()
        self.sign = self.random.choice([1, 1, 1, -1])
        self.sense = "min" if self.sign > 0 else "max"
        self.best = None

    def text(self, annotation, goal=None, constraint=None):
        extra = f"constraint {constraint};\n" if constraint else ""
        return f"{self.body}\n{extra}solve {annotation} {goal or f'{self.sense}imize {self.cost}'};\n"

    def last_cost(self, answer):
        return self.sign * int(answer.solutions[-1][self.cost]) if answer.solutions else None

    def run(self):
        """Whether the plain kernel has finished, so that there was something to compare with."""
        flags = [*PLAIN, "-f"]
        plain = solve(self.solver, self.text(""), flags)
        if plain.error:
            raise Fault(flags, plain.error, self.text(""))
        if plain.is_complete:
            self.best = self.last_cost(plain)
            for _ in range(MIXES_PER_MODEL):
                self.run_mix()
        return plain.is_complete

    def draw_annotation(self):
        """An annotation, and the variables whose first values it determines."""
        random = self.random
        order = random.sample(self.x, random.choice([len(self.x), len(self.x) // 2]))
        variable = random.choice(["input_order", "input_order", "first_fail", "dom_w_deg"])
        value = random.choice(["indomain_min", "indomain_max", "indomain_split"])
        search = f":: int_search([{listed(order)}],{variable},{value},complete)"
        warm_start = f":: warm_start([{listed(order)}],[{listed(random.randint(0, 3) for _ in order)}])"
        lns = f"{search} :: relax_and_reconstruct([{listed(self.x)}],70) :: restart_luby(5)"
        annotation = random.choice(["", "", search, search, warm_start, lns])
        return annotation, order if annotation == search and variable == "input_order" else []

    def run_mix(self):
        random = self.random
        flags = [*draw_flags(random), "-r", str(random.randrange(99))]
        gap = random.choice([0, 0, 0, 2])
        flags += ["--absolute-gap", str(gap)]
        annotation, determined = self.draw_annotation()
        is_decision = self.best is not None and random.random() < 0.25
        slack = random.choice([0, -1])
        is_ranked = not is_decision and self.best is not None and not gap and random.random() < 0.3
        if is_decision:
            text = self.text(annotation, "satisfy", f"int_lin_le([{self.sign}],[{self.cost}],{self.best + slack})")
        elif is_ranked:
            ranking = f":: goal_hierarchy([{self.sense}_goal({self.cost})])"
            text = self.text(f"{annotation} {ranking}", f"maximize {self.x[0]}")
        else:
            text = self.text(annotation)
        listing = [] if is_decision else ["-a"]
        flags += listing

        answer = solve(self.solver, text, flags)
        if "needs bounds" in answer.error:  # the tree search refuses unbounded variables
            return
        cause = answer.error or (self.wrong_decision(answer, slack) if is_decision else self.wrong_optimum(answer))
        if not cause and is_ranked:
            cause = self.wrong_second_goal(answer)
        if not cause and determined and answer.solutions and not {"-f", "-p"} & set(flags):
            expected = solve(self.solver, text, PLAIN + listing).solutions
            if expected and any(expected[0][y] != answer.solutions[0][y] for y in determined):
                cause = "another first solution"
        if cause:
            raise Fault(flags, cause, text)

    @staticmethod
    def wrong_decision(answer, slack):
        if answer.solutions and slack < 0:
            return "beats the optimum"
        if answer.is_complete and not answer.solutions and slack == 0:
            return "refutes the optimum"
        return None

    def wrong_optimum(self, answer):
        if answer.is_complete and self.last_cost(answer) != self.best:
            return f"claims {self.last_cost(answer)}, not {self.best}"
        if self.best is not None and answer.bound is not None and self.sign * answer.bound > self.best:
            return f"bound {answer.bound} beyond {self.best}"
        return None

    def wrong_second_goal(self, answer):
        goal = self.x[0]
        text = self.text("", f"maximize {goal}", f"int_eq({self.cost},{self.sign * self.best})")
        plain = solve(self.solver, text, [*PLAIN, "-f"])
        if answer.is_complete and plain.is_complete and answer.solutions[-1][goal] != plain.solutions[-1][goal]:
            return "another value of the second goal"
        return None


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("solver", help="the executable")
    parser.add_argument("first_seed", type=int)
    parser.add_argument("seconds", type=float)
    args = parser.parse_args()
    end = time.monotonic() + args.seconds
    seed = args.first_seed
    agreed = 0
    faults = 0
    while time.monotonic() < end:
        try:
            agreed += Trial(args.solver, seed).run()
        except Fault as fault:
            faults += 1
            Path(f"fault-{seed}.fzn").write_text(str(fault))
            print(seed, str(fault).split("\n")[0], flush=True)
        seed += 1
    print(f"{seed - args.first_seed} models: {agreed} agree, {faults} faults")
    return 1 if faults or not agreed else 0


if __name__ == "__main__":
    sys.exit(main())
