include "isomer_optional_bins.mzn";

predicate fzn_bin_packing_opt(int: c, array [int] of var opt int: bin, array [int] of int: w) =
  if length(bin) > 0 then forall (b in lb_array(bin)..ub_array(bin)) (isomer_load(b, bin, w) <= c) endif;
