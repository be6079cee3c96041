include "fzn_bin_packing_capa.mzn";
include "isomer_widths.mzn";

predicate fzn_bin_packing(int: c, array [int] of var int: bin, array [int] of int: w) =
  if isomer_has_few_values(bin) /\ ub_array(bin) - lb_array(bin) < 4 * card(dom_array(bin)) then
    let { set of int: Bins = lb_array(bin)..ub_array(bin) } in fzn_bin_packing_capa(array1d(Bins, [c | b in Bins]), bin, w)
  else
    forall (i in index_set(bin)) (sum (j in index_set(bin)) (w[j] * (bin[j] = bin[i])) <= c)
  endif;
