include "fzn_all_different_int.mzn";

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  forall (v in f) (v in index_set(invf)) /\ forall (v in invf) (v in index_set(f)) /\
  forall (i in index_set(f), j in index_set(invf)) (f[i] = j <-> invf[j] = i) /\
  fzn_all_different_int(f);
