include "fzn_subcircuit_reif.mzn";

predicate fzn_circuit_reif(array [int] of var int: x, var bool: b) =
  b <-> forall (i in index_set(x)) (x[i] != i) /\ fzn_subcircuit(x);
