% seen[i] says that s occurs among the first i; clauses on it carry over to any prefix with that property.
predicate fzn_value_precede_int(int: s, int: t, array [int] of var int: x) =
  let { array [int] of var int: y = array1d(x); array [0..length(x)] of var bool: seen } in
  not seen[0] /\ forall (i in index_set(y)) ((seen[i] <-> seen[i - 1] \/ y[i] = s) /\ (y[i] = t -> seen[i - 1]));
