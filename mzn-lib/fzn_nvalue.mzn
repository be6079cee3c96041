include "isomer_widths.mzn";

% A flag for each value that can occur, which is also the form in which Isomer recognises a count of colours.
% If values are far more than variables, a flag for each variable says that it is the first with its value.
function var int: isomer_distinct_count(array [int] of var int: x) =
  if length(x) = 0 then 0
  elseif isomer_has_few_values(x) then
    sum (v in dom_array(x)) (exists (y in x) (y = v))
  else
    sum (i in index_set(x)) (forall (j in index_set(x) where j < i) (x[j] != x[i]))
  endif;

predicate fzn_nvalue(var int: n, array [int] of var int: x) =
  n in min(1, length(x))..length(x) /\ n = isomer_distinct_count(x);
