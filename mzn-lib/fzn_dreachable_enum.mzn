include "isomer_graphs.mzn";

predicate fzn_dreachable(array [int] of int: from, array [int] of int: to,
  var int: root, array [int] of var bool: ns, array [int] of var bool: es) =
  isomer_dreachable(isomer_first_node(ns), from, to, ns, es, root);
