% Lets Isomer run a model that was written for Chuffed.

% Runs each search to its end, in the order in which `select` ranks the variable that stands for it in `x`.
annotation priority_search(array [int] of var int: x, array [int] of ann: search, ann: select, ann: explore);

% Variable selections: at random, by the least upper bound, and by the greatest lower bound.
annotation random_order;
annotation smallest_largest;
annotation largest_smallest;

% On the solve item: these must hold, and if they cannot, a core of them is reported.
annotation assume(array [int] of var bool: b);
