% Each nurse is trained for a few wards, each ward has a fixed staff, and some pairs of nurses must work apart.
include "global_cardinality_closed.mzn";
int: wards = 200;
int: staff = 15;
set of int: Nurse = 1..wards * staff;
function int: scatter(int: a, int: b) = ((a * 7919 + b * 104729) * (a + 31 * b + 17)) mod 100003;
% Wards are in departments of four. Besides wards of their own department, nurses know some of earlier ones.
function set of int: trained(int: n) =
  let { int: home = (n * 77) mod wards; int: first = 4 * (home div 4) } in
  {home, first + scatter(n, 1) mod 4} union {scatter(n, k) mod (first + 4) | k in 2..4};
array [Nurse] of var 0..wards - 1: ward;
constraint forall (n in Nurse) (ward[n] in trained(n));
constraint global_cardinality_closed(ward, [w | w in 0..wards - 1], [staff | w in 1..wards]);
constraint forall (n in Nurse where n mod 2 = 0) (ward[n] != ward[n - 1]);
solve satisfy;
