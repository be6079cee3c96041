% solutions: 12
% Globals that the standard library decomposes, one of them reified.
include "globals.mzn";
array [1..4] of var 1..4: next;
var bool: wanted;
constraint circuit(next);
constraint wanted -> all_different([next[1], next[2]]);
