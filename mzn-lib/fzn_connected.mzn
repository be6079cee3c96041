include "isomer_graphs.mzn";

predicate fzn_connected(array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es) =
  isomer_connected(isomer_first_node(ns), from, to, ns, es);
