% A project of 120 tasks on four scarce resources, far too hard to prove. The numbers come from a fixed recurrence.
include "cumulative.mzn";
int: n = 120;
function int: draw(int: i, int: stream, int: range) = ((i * i * 7919 + i * stream * 104729 + stream) mod 10007) mod range;
array [1..n] of int: duration = [10 + draw(i, 1, 90) | i in 1..n];
array [1..n] of var 0..sum(duration): start;
var 0..sum(duration): makespan;
constraint forall (i in 11..n) (let { int: j = 1 + draw(i, 2, i - 10) } in start[j] + duration[j] <= start[i]);
constraint forall (r in 3..6) (cumulative(start, duration, [draw(i, r, 10) | i in 1..n], 24));
constraint forall (i in 1..n) (start[i] + duration[i] <= makespan);
solve minimize makespan;
