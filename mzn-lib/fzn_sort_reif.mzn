include "sort_fn.mzn";

% The standard version fails unless the indices of y start at 1.
predicate fzn_sort_reif(array [int] of var int: x, array [int] of var int: y, var bool: b) =
  if length(x) = 0 then b else b <-> array1d(sort(array1d(x))) = array1d(y) endif;
