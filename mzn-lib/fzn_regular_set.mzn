include "isomer_automaton.mzn";

% MiniZinc 2.10 numbers the states from 1, but may leave the rows of d under their old indices.
predicate fzn_regular_set(
    array [int] of var int: x, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F) =
  let { array [1..Q, S] of int: next = array2d(1..Q, S, array1d(d)) } in
  isomer_automaton(x, [[q, s, next[q, s]][k] | q in 1..Q, s in S where next[q, s] > 0, k in 1..3], q0, F);

% The standard file of this name has this older spelling too, and MiniZinc expects to find it.
predicate fzn_regular(
    array [int] of var int: x, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F) =
  fzn_regular_set(x, Q, S, d, q0, F);
