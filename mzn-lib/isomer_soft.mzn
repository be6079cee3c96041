% The soft constraints, with the violations that Isomer bounds by a flow. Nothing in this file is for use in models.
include "isomer_costs.mzn";

predicate isomer_soft_all_different(array [int] of var int: x, var int: violation);
predicate isomer_soft_global_cardinality(
  array [int] of var int: x, array [int] of int: cover, array [int] of int: low, array [int] of int: high, var int: violation);

function int: isomer_equal_pairs(array [int] of int: x) = sum (i, j in index_set(x) where i < j) (bool2int(x[i] = x[j]));

function var int: isomer_equal_pairs(array [int] of var int: x) :: promise_total =
  if is_fixed(x) then isomer_equal_pairs(fix(x))
  else
    let {
      var 0..length(x) * (length(x) - 1) div 2: violation;
      constraint isomer_soft_all_different(array1d(x), violation);
    } in violation
  endif;

function int: isomer_deviation(
    array [int] of int: x, array [int] of int: cover, array [int] of int: low, array [int] of int: high) =
  sum (i in index_set(cover)) (
    let { int: uses = sum (v in x) (bool2int(v = cover[i])) } in max(0, low[i] - uses) + max(0, uses - high[i]));

function var int: isomer_deviation(
    array [int] of var int: x, array [int] of int: cover, array [int] of int: low, array [int] of int: high) :: promise_total =
  if is_fixed(x) then isomer_deviation(fix(x), cover, low, high)
  else
    let {
      var 0..sum (i in index_set(cover)) (max(0, low[i]) + max(0, length(x) - high[i])): violation;
      constraint isomer_soft_global_cardinality(array1d(x), array1d(cover), array1d(low), array1d(high), violation);
    } in violation
  endif;
