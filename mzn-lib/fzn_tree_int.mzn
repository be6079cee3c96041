include "isomer_graphs.mzn";

predicate fzn_tree(int: N, int: E, array [int] of int: from, array [int] of int: to,
  var int: root, array [int] of var bool: ns, array [int] of var bool: es) =
  isomer_tree(1, from, to, ns, es) /\ isomer_has_node(ns, root);
