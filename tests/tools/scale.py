#!/usr/bin/env python3
"""Print a satisfiable FlatZinc model that should take time linear in its size."""
import argparse


def names(prefix, order):
    return ",".join(f"{prefix}{i}" for i in order)


def ones(n):
    return ",".join(["1"] * n)


def chain(n, largest=None):
    """x0 < x1 < ..., searched in that order."""
    for i in range(n):
        yield f"var 0..{largest or 2 * n}: x{i};"
    for i in range(n - 1):
        yield f"constraint int_lt(x{i}, x{i + 1});"
    yield f"solve :: int_search([{names('x', range(n))}], input_order, indomain_min, complete) satisfy;"


def wide_chain(n):
    """The chain on wide domains."""
    return chain(n, 10**9)


def xor(n):
    """One parity constraint."""
    for i in range(n):
        yield f"var bool: b{i};"
    yield f"constraint array_bool_xor([{names('b', range(n))}]);"
    yield "solve satisfy;"


def alias(n):
    """Equalities from the last variable down, which a sum then reads in the same order."""
    for i in range(n):
        yield f"var 0..9: x{i};"
    for i in reversed(range(1, n)):
        yield f"constraint int_eq(x{i}, x{i - 1});"
    yield f"constraint int_lin_le([{ones(n)}], [{names('x', reversed(range(n)))}], {n});"
    yield "solve satisfy;"


def thresholds(n):
    """Many order literals of one variable."""
    yield f"var 0..{2 * n}: x;"
    for i in range(n):
        yield f"var bool: b{i};"
    for i in range(n):
        yield f"constraint int_le_reif(x, {i}, b{i});"
    yield f"constraint int_lin_le([1], [x], {2 * n});"
    yield f"constraint bool_lin_le([{ones(n)}], [{names('b', range(n))}], {n // 2});"
    yield "solve satisfy;"


def holes(n):
    """x != c for many c."""
    yield f"var 0..{4 * n}: x :: output_var;"
    for i in range(n):
        yield f"constraint int_ne(x, {2 * i});"
    yield "solve satisfy;"


def all_different(n):
    """Distinct variables with wide domains."""
    for i in range(n):
        yield f"var 0..{10**6}: x{i};"
    yield f"constraint fzn_all_different_int([{names('x', range(n))}]);"
    yield "solve satisfy;"


def running_maximum(n):
    """A running maximum, minimised."""
    for i in range(n):
        yield f"var 0..1000: x{i}; var 0..1000: m{i};"
    for i in range(1, n):
        yield f"constraint int_max(m{i - 1}, x{i}, m{i});"
    yield "constraint int_le(7, x1);"
    yield f"solve minimize m{n - 1};"


def prefix_sums(n):
    """Prefix sums, minimised."""
    for i in range(n):
        yield f"var 0..3: x{i}; var 0..{3 * n}: s{i};"
    yield "constraint int_eq(s0, x0);"
    for i in range(1, n):
        yield f"constraint int_lin_eq([1, 1, -1], [s{i - 1}, x{i}, s{i}], 0);"
    for i in range(1, n, 2):
        yield f"constraint int_ne(x{i - 1}, x{i});"
    yield f"solve minimize s{n - 1};"


KINDS = {"chain": chain, "chain-wide": wide_chain, "xor": xor, "alias": alias, "thresholds": thresholds,
         "holes": holes, "alldiff": all_different, "max": running_maximum, "prefix": prefix_sums}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="\n".join(f"{name:12}{write.__doc__}" for name, write in KINDS.items()))
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("size", type=int)
    args = parser.parse_args()
    print("\n".join(KINDS[args.kind](args.size)))
