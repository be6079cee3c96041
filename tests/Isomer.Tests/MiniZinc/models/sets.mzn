% solutions: 12
var set of 1..4: pair;
var set of 1..4: larger;
constraint card(pair) = 2 /\ pair subset larger /\ card(larger diff pair) = 1;
