% solutions: 4
var 0..9: n;
var -4.0..4.0: x;
constraint x * x = 1.5 * n /\ max([abs(x), 2.0, sqrt(n)]) <= 3.0;
constraint [0.5, 2.25, 0.1][n mod 3 + 1] < 0.2 \/ n = 1;
constraint n > 1 -> x > 0.0;
