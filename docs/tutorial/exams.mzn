% Give each exam a day, so that the students can go home early.
include "all_different.mzn";

int: exams;
array [int] of set of 1..exams: takes;  % the exams of each student
array [1..exams] of var 1..6: day;

constraint :: "one a day" forall (s in index_set(takes)) (all_different([day[e] | e in takes[s]]));

var int: stay = sum (t in takes) (max (e in t) (day[e]));
solve :: int_search(day, input_order, indomain_min) minimize stay;
output ["stay = \(stay)\nday = \(day)\n"];
