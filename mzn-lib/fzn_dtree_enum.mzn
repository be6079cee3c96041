include "isomer_graphs.mzn";

predicate fzn_dtree(array [int] of int: from, array [int] of int: to,
  var int: root, array [int] of var bool: ns, array [int] of var bool: es) =
  isomer_dtree(isomer_first_node(ns), from, to, ns, es, root);
