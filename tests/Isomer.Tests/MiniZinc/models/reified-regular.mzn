% solutions: 1
% A value outside the alphabet makes the word no word of the automaton, and must not make the model fail.
include "regular.mzn";
array [1..2] of var 0..2: x;
constraint x[1] < x[2] /\ x[1] + x[2] = 1;
constraint not regular(x, 2, 2, [| 1, 2 | 0, 2 |], 1, {2});
