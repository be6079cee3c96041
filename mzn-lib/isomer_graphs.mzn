% The constraints on graphs that Isomer propagates. Nodes are numbered from `first` on.
include "subgraph.mzn";

predicate isomer_connected(int: first, array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es);
predicate isomer_dreachable(int: first, array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es, var int: root);
predicate isomer_tree(int: first, array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es);
predicate isomer_dtree(int: first, array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es, var int: root);
predicate isomer_path(int: first, array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es, var int: source, var int: sink);
predicate isomer_dpath(int: first, array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es, var int: source, var int: sink);
predicate isomer_dag(int: first, array [int] of int: from, array [int] of int: to,
  array [int] of var bool: ns, array [int] of var bool: es);

function int: isomer_first_node(array [int] of var bool: ns) = if length(ns) = 0 then 1 else min(index_set(ns)) endif;

predicate isomer_has_node(array [int] of var bool: ns, var int: node) =
  if length(ns) = 0 then false else ns[node] endif;
