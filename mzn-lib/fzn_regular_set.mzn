include "isomer_automaton.mzn";

predicate fzn_regular_set(array [int] of var int: x, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F) =
  isomer_automaton(x, [[q, s, d[q, s]][k] | q in 1..Q, s in S where d[q, s] > 0, k in 1..3], q0, F);

% The standard file of this name has this older spelling too, and MiniZinc expects to find it.
predicate fzn_regular(array [int] of var int: x, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F) =
  fzn_regular_set(x, Q, S, d, q0, F);
