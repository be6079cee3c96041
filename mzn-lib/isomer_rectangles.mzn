include "fzn_cumulative.mzn";

predicate isomer_apart(var int: x1, var int: dx1, var int: x2, var int: dx2) = x1 + dx1 <= x2 \/ x2 + dx2 <= x1;

% Rectangles that do not overlap are jobs on a resource as high as the strip that they lie in.
predicate isomer_fit_strip(array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy) =
  if length(x) > 2 /\ forall (v in array1d(y) ++ array1d(dx) ++ array1d(dy)) (has_bounds(v)) then
    if lb_array(dx) >= 0 /\ lb_array(dy) >= 0 then
      fzn_cumulative(x, dx, dy, max (i in index_set(y)) (ub(y[i]) + ub(dy[i])) - lb_array(y))
    endif
  endif;
