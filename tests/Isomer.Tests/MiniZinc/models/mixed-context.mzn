% solutions: 4
% The conjunction is met first where half reification would do, and then where it would not.
predicate int_eq_imp(var int: a, var int: b, var bool: r);
var 0..1: x;
var bool: p;
var bool: q;
predicate both() = p /\ x = 1;
constraint q \/ both();
constraint q xor both();
