% solutions: 4
% Each native global, on arrays that do not start at 1.
include "globals.mzn";
array [0..3] of var 0..3: x;
array [0..1] of var bool: b;
constraint all_different(x);
constraint global_cardinality_closed([x[0], x[1]], [0, 1, 2], [0, 0, 0], [1, 1, 1]);
constraint global_cardinality(x, [0, 3], [1, 1]);
constraint table([x[0], x[1]], [| 0, 1 | 1, 0 | 0, 2 | 3, 1 |]);
constraint table([b[0], b[1]], [| true, false | false, true |]);
constraint lex_less(b, [true, false]);
constraint lex_lesseq([x[0], x[2]], [x[1], x[3]]);
constraint cumulative([x[i] | i in 0..3], [2, 2, 2, 2], [1, 1, 1, 1], 2);
constraint max(x) - min(x) = 3 /\ x[x[0]] = 0;
