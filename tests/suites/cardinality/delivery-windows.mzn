% Each delivery has a window of days, a day holds ten, and some deliveries must follow others by two days.
include "global_cardinality_low_up.mzn";
int: days = 150;
set of int: Delivery = 1..10 * days;
function int: scatter(int: a, int: b) = ((a * 7919 + b * 104729) * (a + 31 * b + 17)) mod 100003;
function int: wished(int: d) = (d * 77) mod days + 1;
array [Delivery] of var 1..days: day;
constraint forall (d in Delivery) (day[d] in wished(d) - scatter(d, 1) mod 40..wished(d) + scatter(d, 2) mod 40);
constraint global_cardinality_low_up(day, [v | v in 1..days], [0 | v in 1..days], [10 | v in 1..days]);
constraint forall (d in Delivery where d > 2 /\ wished(d - 2) < wished(d)) (day[d - 2] + 2 <= day[d]);
solve :: int_search(day, input_order, indomain_min) satisfy;
