% MiniZinc 2.6 can half-reify an expression and then reuse it where it must be fully reified, which admits wrong solutions.
% So the half-reified builtins are defined as the reified ones, even if a model declares them.
predicate int_eq_imp(var int: a, var int: b, var bool: r) = int_eq_reif(a, b, r);
predicate int_ne_imp(var int: a, var int: b, var bool: r) = int_ne_reif(a, b, r);
predicate int_le_imp(var int: a, var int: b, var bool: r) = int_le_reif(a, b, r);
predicate int_lt_imp(var int: a, var int: b, var bool: r) = int_lt_reif(a, b, r);
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r) =
  int_lin_eq_reif(as, bs, c, r);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r) =
  int_lin_ne_reif(as, bs, c, r);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r) =
  int_lin_le_reif(as, bs, c, r);
