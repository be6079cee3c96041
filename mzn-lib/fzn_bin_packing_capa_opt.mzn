include "isomer_optional_bins.mzn";

predicate fzn_bin_packing_capa_opt(array [int] of int: c, array [int] of var opt int: bin, array [int] of int: w) =
  isomer_within(bin, index_set(c)) /\ forall (b in index_set(c)) (isomer_load(b, bin, w) <= c[b]);
