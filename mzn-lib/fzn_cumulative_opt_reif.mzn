include "fzn_cumulative_reif.mzn";

predicate fzn_cumulative_opt_reif(
    array [int] of var opt int: s, array [int] of var int: d, array [int] of var int: r, var int: capacity,
    var bool: b) =
  fzn_cumulative_reif([deopt(t) | t in s], array1d(d), [occurs(s[i]) * r[i] | i in index_set(s)], capacity, b);
