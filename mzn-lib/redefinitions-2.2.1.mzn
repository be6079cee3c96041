% The standard version is a chain of products, whose factors count as independent.
predicate int_pow_fixed(var int: x, int: y, var int: z) =
  if y < 0 then z = 1 div pow(x, -y)
  elseif y <= 2 then z = product([x | i in 1..y])
  else int_pow(x, y, z) /\ isomer_bound_power(x, y, z)
  endif;

% Gives a power the bounds that decompositions may need, if they fit 64 bits. The pow of constants would round them.
predicate isomer_bound_power(var int: x, int: y, var int: z) =
  if if has_bounds(x) then y * ln(max([1, -lb(x), ub(x)])) <= 42 else false endif then
    let {
      array [int] of int: extremes = [product([v | i in 1..y]) | v in [lb(x), ub(x), min(max(0, lb(x)), ub(x))]];
    } in z in min(extremes)..max(extremes)
  else true
  endif;
