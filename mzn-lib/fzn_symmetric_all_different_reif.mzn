include "inverse.mzn";

% The standard version admits values that are no index.
predicate fzn_symmetric_all_different_reif(array [int] of var int: x, var bool: b) = b <-> inverse(x, x);
