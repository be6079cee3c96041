include "isomer_automaton.mzn";

% The automaton is completed: state 0 takes the rejected words, and one more letter stands for all values outside S.
% A last letter then gives the verdict, so that one automaton propagates between x and b in both directions.
predicate fzn_regular_set_reif(
    array [int] of var int: x, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F, var bool: b) =
  let {
    array [1..Q, S] of int: next = array2d(1..Q, S, array1d(d));
    int: other = max(S) + 1;
    int: rejected = other + 1;
    int: done = Q + 1;
    array [int] of var int: word =
      [if has_bounds(v) /\ dom(v) subset S then v else [other, v][1 + bool2int(v in S)] endif | v in x];
    array [int] of int: steps =
      [[q, s, if q = 0 \/ s = other then 0 else next[q, s] endif][k] | q in 0..Q, s in S union {other}, k in 1..3];
    array [int] of int: verdicts = [[q, rejected + bool2int(q in F), done][k] | q in 0..Q, k in 1..3];
  } in isomer_automaton(word ++ [rejected + bool2int(b)], steps ++ verdicts, q0, {done});

% The standard file of this name has this older spelling too.
predicate fzn_regular_reif(
    array [int] of var int: x, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F, var bool: b) =
  fzn_regular_set_reif(x, Q, S, d, q0, F, b);
