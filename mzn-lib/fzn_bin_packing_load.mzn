% The total lets the bins that are left feel the space that the others have wasted.
predicate fzn_bin_packing_load(array [int] of var int: load, array [int] of var int: bin, array [int] of int: w) =
  forall (b in bin) (b in index_set(load)) /\ sum(load) = sum(w) /\
  forall (b in index_set(load)) (load[b] = sum (i in index_set(bin)) (w[i] * (bin[i] = b)));
