% Where a condition only needs to hold if b does, MiniZinc calls these instead of the _reif forms.
%
% The solver has int_eq_imp, int_ne_imp, int_le_imp and int_lt_imp too, but they are left out. Most of their
% uses compare a variable with a constant, which wakes a demon only once in either form. And as b is not made
% true when the condition holds, the clauses that b is in would be woken more often.
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate set_in_imp(var int: x, set of int: s, var bool: b);
predicate bool_eq_imp(var bool: x, var bool: y, var bool: b);
predicate bool_xor_imp(var bool: x, var bool: y, var bool: b);
predicate bool_le_imp(var bool: x, var bool: y, var bool: b);
predicate bool_lt_imp(var bool: x, var bool: y, var bool: b);
