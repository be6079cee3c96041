include "fzn_nvalue.mzn";

predicate fzn_nvalue_reif(var int: n, array [int] of var int: x, var bool: b) = b <-> n = isomer_distinct_count(x);
