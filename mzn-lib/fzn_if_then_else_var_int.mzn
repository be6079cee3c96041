include "isomer_branches.mzn";

predicate fzn_if_then_else_var_int(array [int] of var bool: c, array [int] of var int: x, var int: y) =
  isomer_branches(array1d(c), array1d(x), y);
