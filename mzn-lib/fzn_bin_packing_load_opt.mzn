include "isomer_optional_bins.mzn";

predicate fzn_bin_packing_load_opt(
    array [int] of var int: load, array [int] of var opt int: bin, array [int] of int: w) =
  isomer_within(bin, index_set(load)) /\ forall (b in index_set(load)) (load[b] = isomer_load(b, bin, w));
