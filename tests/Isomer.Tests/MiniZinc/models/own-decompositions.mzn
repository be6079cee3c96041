% solutions: 1
% One use of each decomposition in Isomer's library, so that both compilers have to accept them all.
include "globals.mzn";
array [1..3] of var 1..3: x;
array [1..3] of var 1..3: y;
array [1..3] of var opt 1..3: o;
constraint circuit(x) /\ subcircuit(y) /\ inverse(x, y) /\ value_precede_chain([2, 3], x);
constraint regular(x, 2, 3, [| 0, 2, 0 | 2, 2, 2 |], 1, {2});
constraint mdd([x[1]], 1, [1], 1, [1], [{2, 3}], [0]);
constraint disjunctive(x, [1, 1, 0]) /\ disjunctive_strict(y, [1, 0, 1]) /\ diffn(x, y, [1, 1, 1], [1, 1, 1]);
constraint forall (i in 1..3) (occurs(o[i]) /\ deopt(o[i]) = x[i]);
constraint disjunctive(o, [1, 1, 0]) /\ disjunctive_strict(o, [1, 0, 1]) /\ cumulative(o, [2, 2, 2], [1, 1, 1], 2);
constraint x[1] = if y[1] = 1 then x[2] elseif y[1] = 2 then x[3] else y[3] endif;
constraint x[2] = if y[2] = 1 then 3 else 2 endif;
constraint bin_packing(2, x, [1, 2, 2]) /\ nvalue(3, x) /\ alldifferent_except_0(y);
