include "isomer_widths.mzn";

predicate fzn_alldifferent_except(array [int] of var int: vs, set of int: S) =
  if isomer_has_few_values(vs) then
    forall (value in dom_array(vs) diff S) (sum (v in vs where value in dom(v)) (v = value) <= 1)
  else
    forall (i, j in index_set(vs) where i < j) (vs[i] != vs[j] \/ vs[i] in S)
  endif;
