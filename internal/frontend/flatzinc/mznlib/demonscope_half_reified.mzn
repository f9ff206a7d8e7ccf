% Where a condition only needs to hold if b does, MiniZinc calls these instead of the _reif forms.
%
% The solver has the _imp forms of the other comparisons too, but they are left out. Those are mostly of Booleans, or of a
% variable and a constant, and wake a demon about as often in either form. And as b is not made true when the
% condition holds, the clauses that b is in would be woken more often.
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate set_in_imp(var int: x, set of int: s, var bool: b);
predicate bool_lt_imp(var bool: x, var bool: y, var bool: b);
