% The load is highest where some task starts. A task of length 0 starts nothing, which the standard version overlooks.
predicate fzn_cumulative_reif(
    array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: capacity, var bool: b) =
  b <-> capacity >= 0 /\ forall (j in index_set(s)) (
    d[j] > 0 ->
      r[j] + sum (i in index_set(s) where i != j) (r[i] * bool2int(s[i] <= s[j] /\ s[j] < s[i] + d[i])) <= capacity);
