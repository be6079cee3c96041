% Lets any solver run a model that includes "isomer.mzn": minizinc --solver other -I mzn-lib/portable model.mzn
% The folder above cannot serve, as it also redefines standard constraints for Isomer.
include "../isomer_symmetry.mzn";
include "../isomer_costs.mzn";

function var int: isomer_equal_pairs(array [int] of var int: x) =
  sum (i, j in index_set(x) where i < j) (bool2int(x[i] = x[j]));

function var int: isomer_deviation(
    array [int] of var int: x, array [int] of int: cover, array [int] of int: low, array [int] of int: high) =
  sum (i in index_set(cover)) (
    let { var int: uses = sum (v in x) (bool2int(v = cover[i])) } in max(0, low[i] - uses) + max(0, uses - high[i]));
