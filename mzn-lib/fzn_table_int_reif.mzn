include "fzn_table_int.mzn";

% The rows decide b; the table on a copy of x, which is the first row unless b holds, only adds propagation.
predicate fzn_table_int_reif(array [int] of var int: x, array [int, int] of int: t, var bool: b) =
  if length(x) = 0 then b
  elseif length(t) = 0 then not b
  else
    (b <-> exists (r in index_set_1of2(t)) (forall (i in index_set(x)) (x[i] = t[r, i]))) /\
    fzn_table_int([[t[min(index_set_1of2(t)), i], x[i]][1 + bool2int(b)] | i in index_set(x)], t)
  endif;
