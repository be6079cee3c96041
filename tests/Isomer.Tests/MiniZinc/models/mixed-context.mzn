% solutions: 4
% The conjunction is met first where half reification would do, and then where it would not.
var 0..1: x;
var bool: p;
var bool: q;
predicate both() = p /\ x = 1;
constraint q \/ both();
constraint q xor both();
