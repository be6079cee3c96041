% Lets Isomer run a model that was written for Gecode.
include "circuit.mzn";
include "cumulative.mzn";

% Variable selections that Isomer reads as dom_w_deg.
annotation afc_max;
annotation afc_size_max;
annotation action_max;
annotation action_size_max;
annotation activity_max;
annotation activity_size_max;
annotation chb_max;
annotation chb_size_max;

% Their opposites, which it replaces by input_order, with a warning.
annotation afc_min;
annotation afc_size_min;
annotation action_min;
annotation action_size_min;
annotation activity_min;
annotation activity_size_min;
annotation chb_min;
annotation chb_size_min;

annotation random;

annotation int_assign(array [int] of var int: x, ann: a) = int_search(x, input_order, a, complete);

% Isomer has its own search for the variables that no annotation names.
annotation int_default_search(ann: varsel, ann: valsel) = seq_search([]);
annotation bool_default_search(ann: varsel, ann: valsel) = seq_search([]);
annotation set_default_search(ann: varsel, ann: valsel) = seq_search([]);
annotation float_default_search(ann: varsel, ann: valsel) = seq_search([]);

% Neighbourhood search that starts from the values y.
annotation relax_and_reconstruct(array [int] of var int: x, int: percentage, array [int] of int: y);

% Each window of l neighbours has from m to n values in S, or equal to b.
predicate among_seq(array [int] of var int: x, set of int: S, int: l, int: m, int: n) =
  let { array [int] of var int: row = array1d(x) } in
  forall (start in 1..length(x) - l + 1) (sum (i in start..start + l - 1) (row[i] in S) in m..n);
predicate among_seq(array [int] of var bool: x, bool: b, int: l, int: m, int: n) =
  among_seq([bool2int(v) | v in x], {bool2int(b)}, l, m, n);
predicate gecode_among_seq_int(array [int] of var int: x, set of int: S, int: l, int: m, int: n) =
  among_seq(x, S, l, m, n);
predicate gecode_among_seq_bool(array [int] of var bool: x, bool: b, int: l, int: m, int: n) = among_seq(x, b, l, m, n);

% A circuit whose arcs cost y, and z in all. The matrix of costs lies in c, row after row.
predicate circuit_cost_array(array [int] of int: c, array [int] of var int: x, array [int] of var int: y, var int: z) =
  circuit(x) /\ array1d(y) = isomer_arc_costs(c, x) /\ z = sum(y);
predicate circuit_cost(array [int] of int: c, array [int] of var int: x, var int: z) =
  circuit(x) /\ z = sum(isomer_arc_costs(c, x));
function array [int] of var int: isomer_arc_costs(array [int] of int: c, array [int] of var int: x) =
  let { array [int, int] of int: cost = array2d(index_set(x), index_set(x), c) } in
  [cost[i, ..][x[i]] | i in index_set(x)];

% The same, with nodes that are numbered from 0.
predicate gecode_circuit_cost_array(array [int] of int: c, array [int] of var int: x, array [int] of var int: y,
  var int: z) =
  circuit_cost_array(c, array1d(0..length(x) - 1, x), y, z);
predicate gecode_circuit_cost(array [int] of int: c, array [int] of var int: x, var int: z) =
  circuit_cost(c, array1d(0..length(x) - 1, x), z);

% Tasks with starts x and durations p, of which those with m take place. Not even an empty one lies inside another.
predicate gecode_schedule_unary_optional(array [int] of var int: x, array [int] of int: p, array [int] of var bool: m) =
  cumulative(x, p, array1d(index_set(x), [bool2int(v) | v in m]), 1) /\
  forall (i, j in index_set(x) where p[i] = 0 /\ p[j] > 0) (m[i] /\ m[j] -> x[i] <= x[j] \/ x[j] + p[j] <= x[i]);
predicate gecode_schedule_unary(array [int] of var int: x, array [int] of int: p) =
  gecode_schedule_unary_optional(x, p, array1d(index_set(x), [true | i in index_set(x)]));
predicate gecode_schedule_cumulative_optional(array [int] of var int: start, array [int] of int: duration,
  array [int] of int: usage, array [int] of var bool: m, int: capacity) =
  cumulative(start, duration, array1d(index_set(start), [usage[i] * m[i] | i in index_set(start)]), capacity);

% z is the intersection, or the disjoint union, of the sets y[i] with i in x. An intersection of none is u.
predicate gecode_array_set_element_intersect_in(var set of int: x, array [int] of var set of int: y, var set of int: z,
  set of int: u) =
  x subset index_set(y) /\ z subset u /\ forall (v in u) (v in z <-> forall (i in index_set(y)) (i in x -> v in y[i]));
predicate gecode_array_set_element_intersect(var set of int: x, array [int] of var set of int: y, var set of int: z) =
  card(x) > 0 /\ gecode_array_set_element_intersect_in(x, y, z, ub_array(y));
predicate gecode_array_set_element_partition(var set of int: x, array [int] of var set of int: y, var set of int: z) =
  x subset index_set(y) /\
  forall (v in ub_array(y) union ub(z)) (bool2int(v in z) = sum (i in index_set(y)) (i in x /\ v in y[i]));
