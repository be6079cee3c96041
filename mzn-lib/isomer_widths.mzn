% Whether a decomposition by values is about as small as one by pairs of variables.
test isomer_has_few_values(array [int] of var int: x) =
  if length(x) > 0 /\ forall (v in x) (has_bounds(v)) then card(dom_array(x)) <= max(32, 4 * length(x)) else false endif;
