% The standard library puts absent items into one more bin, which present items can then enter too.
predicate isomer_within(array [int] of var opt int: bin, set of int: Bins) =
  forall (b in bin) (absent(b) \/ deopt(b) in Bins);

function var int: isomer_load(int: b, array [int] of var opt int: bin, array [int] of int: w) =
  sum (i in index_set(bin)) (w[i] * bool2int(occurs(bin[i]) /\ deopt(bin[i]) = b));
