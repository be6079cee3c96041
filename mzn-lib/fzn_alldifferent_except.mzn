predicate fzn_alldifferent_except(array [int] of var int: vs, set of int: S) =
  if length(vs) > 1 /\ forall (v in vs) (has_bounds(v) /\ dom_size(v) <= 1000) then
    forall (value in dom_array(vs) diff S) (sum (v in vs where value in dom(v)) (v = value) <= 1)
  else
    forall (i, j in index_set(vs) where i < j) (vs[i] != vs[j] \/ vs[i] in S)
  endif;
