predicate isomer_table_bool(array [int] of var bool: x, array [int] of bool: rows);

% A flat list cannot say how many rows of no columns it holds.
predicate fzn_table_bool(array [int] of var bool: x, array [int, int] of bool: t) =
  if length(x) = 0 then true else isomer_table_bool(x, array1d(t)) endif;
