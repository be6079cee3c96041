% The standard version also bounds the total of the counts, which is wrong if a value is covered twice.
predicate fzn_global_cardinality_reif(
    array [int] of var int: x, array [int] of int: cover, array [int] of var int: counts, var bool: b) =
  b <-> forall (i in index_set(cover)) (counts[i] = sum (v in x) (bool2int(v = cover[i])));
