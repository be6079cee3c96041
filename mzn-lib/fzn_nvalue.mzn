include "isomer_widths.mzn";

% A flag for each value that can occur, which is also the form in which Isomer recognises a count of colours.
% If values are far more than variables, a flag for each variable says that it is the first with its value.
function var int: isomer_distinct_count(array [int] of var int: x) :: promise_total =
  if length(x) = 0 then 0
  elseif isomer_has_few_values(x) then
    sum (v in dom_array(x)) (exists (y in x) (y = v))
  else
    let { constraint isomer_equality_is_transitive(x) } in
    sum (i in index_set(x)) (forall (j in index_set(x) where j < i) (not (x[j] = x[i])))
  endif;

% Without these clauses, search would find out the same for one value after another.
predicate isomer_equality_is_transitive(array [int] of var int: x) =
  forall (i, j, k in index_set(x) where length(x) <= 20 /\ i < j /\ j < k) (
    let { var bool: a = (x[i] = x[j]); var bool: b = (x[j] = x[k]); var bool: c = (x[i] = x[k]) } in
    (a /\ b -> c) /\ (a /\ c -> b) /\ (b /\ c -> a));

predicate fzn_nvalue(var int: n, array [int] of var int: x) =
  n in min(1, length(x))..length(x) /\ n = isomer_distinct_count(x);
