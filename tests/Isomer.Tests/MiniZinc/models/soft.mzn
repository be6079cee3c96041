% solutions: 192
% Each soft constraint equals its cost as it is spelt out here, so all 4 * 4 * 4 * 3 assignments are solutions.
include "isomer.mzn";
array [0..2] of var -1..2: x;
var {0, 7, 9000000}: far;
constraint soft_constraint(x[0] < x[1] \/ x[2] = 0, 3) = if x[0] >= x[1] /\ x[2] != 0 then 3 else 0 endif;
constraint cost_table([x[0], x[1]], [| 2, -1 | 0, 1 | 5, 5 |], [7, -2, 9], 4) =
  4 + 3 * (x[0] = 2 /\ x[1] = -1) - 6 * (x[0] = 0 /\ x[1] = 1);
constraint cost_table([far, x[2]], [| 7, 1 | 9000000, 2 |], [5, 6], 1) = 1 + 4 * (far = 7 /\ x[2] = 1) + 5 * (far > 7 /\ x[2] = 2);
constraint (cost_table([x[1]], [| 1 | 2 |], [0, 8]) <= 3) <-> x[1] = 1;
constraint soft_all_different(x, 2) = [6, 2, 0][card({x[0]} union {x[1]} union {x[2]})];
constraint let { var int: ones = (x[0] = 1) + (x[1] = 1) + (x[2] = 1) } in
  soft_global_cardinality(x, [1, 2], [1, 0], [1, 2], 5) = 5 * (abs(ones - 1) + (min(x) = 2));
