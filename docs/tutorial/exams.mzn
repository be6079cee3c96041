% Give each exam a day, so that few students have exams on two days running.
include "all_different.mzn";

int: exams;
array [int] of set of 1..exams: takes;  % the exams of each student
array [1..exams] of var 1..6: day;

constraint :: "one a day" forall (s in index_set(takes)) (all_different([day[e] | e in takes[s]]));

var int: rushed = sum (t in takes, a, b in t where a < b) (abs(day[a] - day[b]) = 1);
solve :: int_search(day, input_order, indomain_min) minimize rushed;
output ["rushed = \(rushed)\nday = \(day)\n"];
