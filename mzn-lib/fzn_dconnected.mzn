include "isomer_graphs.mzn";
include "reachable.mzn";

predicate fzn_dconnected(array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es) =
  let { var isomer_first_node(ns)..isomer_first_node(ns) + length(ns) - 1: root } in
  isomer_dreachable(isomer_first_node(ns), from, to, ns, es, root);
