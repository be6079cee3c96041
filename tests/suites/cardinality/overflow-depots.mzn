% Each region has small depots and one dear overflow store; parcels can go to a few places of their region.
include "global_cardinality.mzn";
int: regions = 20;
int: parcels = 50;
function int: scatter(int: a, int: b) = ((a * 7919 + b * 104729) * (a + 31 * b + 17)) mod 100003;
set of int: Place = 0..6 * regions - 1;
array [1..regions * parcels] of var Place: place;
array [Place] of var 0..parcels: load;
constraint forall (p in index_set(place)) (
  let { int: store = 6 * (p mod regions) } in place[p] in {store} union {store + 1 + scatter(p, k) mod 5 | k in 1..2});
constraint forall (v in Place where v mod 6 > 0) (load[v] <= 3 + scatter(v, 7) mod 6);
constraint global_cardinality(place, [v | v in Place], array1d(load));
solve minimize sum (r in 0..regions - 1) ((1 + r mod 3) * load[6 * r] * load[6 * r]);
