include "fzn_bin_packing_capa.mzn";

predicate fzn_bin_packing(int: c, array [int] of var int: bin, array [int] of int: w) =
  if length(bin) > 0 then
    let { set of int: Bins = lb_array(bin)..ub_array(bin) } in fzn_bin_packing_capa(array1d(Bins, [c | b in Bins]), bin, w)
  endif;
