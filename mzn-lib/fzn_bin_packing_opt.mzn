include "isomer_optional_bins.mzn";
include "isomer_widths.mzn";

predicate fzn_bin_packing_opt(int: c, array [int] of var opt int: bin, array [int] of int: w) =
  if isomer_has_few_values([deopt(b) | b in bin]) then
    forall (b in dom_array([deopt(b) | b in bin])) (isomer_load(b, bin, w) <= c)
  else
    forall (i in index_set(bin)) (
      sum (j in index_set(bin)) (w[j] * bool2int(occurs(bin[j]) /\ deopt(bin[j]) = deopt(bin[i]))) <= c)
  endif;
