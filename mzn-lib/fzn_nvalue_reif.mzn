predicate fzn_nvalue_reif(var int: n, array [int] of var int: x, var bool: b) =
  b <-> n = if length(x) = 0 then 0 else sum (v in dom_array(x)) (exists (y in x) (y = v)) endif;
