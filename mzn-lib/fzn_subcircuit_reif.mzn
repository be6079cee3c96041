include "fzn_subcircuit.mzn";

% A walk from the first node that is no loop must first return after as many steps as there are such nodes.
% The walk decides b; the subcircuit of a copy of x, which is all loops unless b holds, only adds propagation.
predicate fzn_subcircuit_reif(array [int] of var int: x, var bool: b) =
  if length(x) = 0 then b else
    let {
      set of int: Nodes = index_set(x);
      array [Nodes] of var int: next = array1d(Nodes, [max(min(Nodes), min(max(Nodes), v)) | v in x]);
      var int: visited = sum (i in Nodes) (bool2int(x[i] != i));
      array [0..length(x)] of var Nodes: walk;
    } in
    walk[0] = min (i in Nodes) ([max(Nodes), i][1 + bool2int(x[i] != i)]) /\
    forall (step in 1..length(x)) (walk[step] = next[walk[step - 1]]) /\
    (b <-> forall (v in x) (v in Nodes) /\
           forall (step in 1..length(x)) (step <= visited -> (walk[step] = walk[0] <-> step = visited))) /\
    fzn_subcircuit(array1d(Nodes, [[i, next[i]][1 + bool2int(b)] | i in Nodes]))
  endif;
