% A flag for each value that can occur, which is also the form in which Isomer recognises a count of colours.
predicate fzn_nvalue(var int: n, array [int] of var int: x) =
  if length(x) = 0 then n = 0 else n in 1..length(x) /\ n = sum (v in dom_array(x)) (exists (y in x) (y = v)) endif;
