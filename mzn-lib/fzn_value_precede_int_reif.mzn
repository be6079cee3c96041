predicate fzn_value_precede_int_reif(int: s, int: t, array [int] of var int: x, var bool: b) =
  let { array [int] of var int: y = array1d(x); array [0..length(x)] of var bool: seen } in
  not seen[0] /\ forall (i in index_set(y)) (seen[i] <-> seen[i - 1] \/ y[i] = s) /\
  (b <-> forall (i in index_set(y)) (y[i] = t -> seen[i - 1]));
