predicate isomer_table_int(array [int] of var int: x, array [int] of int: rows);

% A flat list cannot say how many rows of no columns it holds.
predicate fzn_table_int(array [int] of var int: x, array [int, int] of int: t) =
  if length(x) = 0 then true else isomer_table_int(x, array1d(t)) endif;
