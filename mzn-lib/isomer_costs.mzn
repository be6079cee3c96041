% Soft constraints. Each function returns what its constraint costs; add them up and minimise the sum.
% They are plain MiniZinc but for isomer_equal_pairs and isomer_deviation, which isomer_soft.mzn leaves to Isomer and
% portable/isomer.mzn spells out for other solvers.
include "table.mzn";

% The weight if the constraint is violated, and else 0.
function var int: soft_constraint(var bool: holds, int: weight) = weight * bool2int(not holds);

% The cost of the row of `tuples` that x equals, or `otherwise` if it equals none. No two rows may be the same.
function var int: cost_table(array [int] of var int: x, array [int, int] of int: tuples, array [int] of int: costs, int: otherwise) =
  assert(card(index_set_1of2(tuples)) = length(costs) /\ length(tuples) = length(costs) * length(x),
    "cost_table: there must be one column for each variable and one cost for each row",
    let {
      array [int] of var int: xs = array1d(x);
      array [int, int] of int: rows = array2d(1..length(costs), 1..length(x), array1d(tuples));
      array [int] of int: cs = array1d(costs);
      bool: is_small = forall (v in xs) (has_bounds(v)) /\ sum (v in xs where has_bounds(v)) (ln(ub(v) - lb(v) + 1)) <= ln(1000000);
    } in
    if is_small then isomer_dense_cost(xs, rows, cs, otherwise)
    else otherwise + sum (r in index_set(cs)) ((cs[r] - otherwise) * bool2int(forall (i in index_set(xs)) (xs[i] = rows[r, i])))
    endif);

% The same, but x must equal one of the rows.
function var int: cost_table(array [int] of var int: x, array [int, int] of int: tuples, array [int] of int: costs) =
  let {
    constraint table(array1d(x), array2d(1..length(costs), 1..length(x), array1d(tuples)));
  } in cost_table(x, tuples, costs, 0);

% The weight for each pair of equal variables.
function var int: soft_all_different(array [int] of var int: x, int: weight) = weight * isomer_equal_pairs(x);

% The weight for each occurrence by which a value cover[i] falls short of low[i] or exceeds high[i].
function var int: soft_global_cardinality(
    array [int] of var int: x, array [int] of int: cover, array [int] of int: low, array [int] of int: high, int: weight) =
  assert(index_set(cover) = index_set(low) /\ index_set(cover) = index_set(high),
    "soft_global_cardinality: cover, low and high must have the same index set",
    weight * isomer_deviation(x, cover, low, high));

% Not for use in models: cost_table as one lookup among the costs of all tuples within the bounds of x.
function var int: isomer_dense_cost(array [int] of var int: x, array [int, int] of int: rows, array [int] of int: costs, int: otherwise) =
  let {
    set of int: Columns = index_set(x);
    array [int] of int: low = [lb(v) | v in x];
    array [int] of int: high = [ub(v) | v in x];
    array [int] of int: size = [high[i] - low[i] + 1 | i in Columns];
    array [int] of int: stride = [product (j in Columns where j > i) (size[j]) | i in Columns];
    array [int] of int: within = [r | r in index_set(costs) where forall (i in Columns) (rows[r, i] in low[i]..high[i])];
    array [int] of int: listed = [1 + sum (i in Columns) (stride[i] * (rows[r, i] - low[i])) | r in within];
    array [int] of int: unlisted = [place | place in (1..product(size)) diff array2set(listed)];
    array [int] of int: dense = sort_by([costs[r] | r in within] ++ [otherwise | place in unlisted], listed ++ unlisted);
  } in assert(length(dense) = product(size), "cost_table: two rows are the same",
    dense[1 + sum (i in Columns) (stride[i] * (x[i] - low[i]))]);
