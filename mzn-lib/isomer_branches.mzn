% The result of a conditional is an element of its branches, and so has bounds before any condition is known.
predicate isomer_branches(array [int] of var bool: c, array [int] of var int: x, var int: y) =
  let { int: n = length(c) } in
  if n = 0 \/ lb(c[n]) = 0 then
    isomer_branches(c ++ [true], x ++ [y], y)
  elseif n = 2 then
    y = x[2 - bool2int(c[1])]
  else
    let { var 1..n: taken } in
    forall (i in 1..n - 1) ((taken <= i) = (taken < i \/ c[i])) /\ y = x[taken]
  endif;

predicate isomer_branches_reif(array [int] of var bool: c, array [int] of var int: x, var int: y, var bool: b) =
  b <-> forall (i in index_set(c)) (c[i] -> y = x[i] \/ exists (j in 1..i - 1) (c[j]));
