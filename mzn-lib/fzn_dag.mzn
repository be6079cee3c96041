include "isomer_graphs.mzn";

predicate fzn_dag(array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es) =
  isomer_dag(isomer_first_node(ns), from, to, ns, es);
