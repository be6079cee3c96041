% The version of MiniZinc 2.6 lets no value of f be absent.
predicate fzn_inverse_opt(array [int] of var opt int: f, array [int] of var opt int: invf) =
  forall (v in f) (absent(v) \/ deopt(v) in index_set(invf)) /\
  forall (v in invf) (absent(v) \/ deopt(v) in index_set(f)) /\
  forall (i in index_set(f), j in index_set(invf)) (
    (occurs(f[i]) /\ deopt(f[i]) = j) <-> (occurs(invf[j]) /\ deopt(invf[j]) = i));
