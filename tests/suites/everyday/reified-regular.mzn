% A value outside the alphabet only makes a reified regular false: x = [0, 1] is no word, and so is a solution.
include "regular.mzn";
array [1..2] of var 0..2: x;
constraint x[1] < x[2] /\ x[1] + x[2] = 1;
constraint not regular(x, 2, 2, [| 1, 2 | 0, 2 |], 1, {2});
solve satisfy;
