predicate fzn_mdd_reif(
    array [int] of var int: x, int: N, array [int] of int: level, int: E,
    array [int] of int: from, array [int] of set of int: label, array [int] of int: to, var bool: b) =
  let { array [int] of var int: word = array1d(x); array [0..N] of var bool: reached } in
  reached[1] /\ (b <-> reached[0]) /\
  forall (node in 0..N where node != 1) (
    reached[node] <-> exists (e in 1..E where to[e] = node) (reached[from[e]] /\ word[level[from[e]]] in label[e]));
