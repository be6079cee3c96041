include "isomer_rectangles.mzn";

predicate fzn_diffn(array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy) =
  isomer_fit_strip(x, y, dx, dy) /\ isomer_fit_strip(y, x, dy, dx) /\
  forall (i, j in index_set(x) where i < j) (
    isomer_apart(x[i], dx[i], x[j], dx[j]) \/ isomer_apart(y[i], dy[i], y[j], dy[j]));
