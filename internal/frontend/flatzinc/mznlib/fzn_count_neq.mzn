predicate fzn_count_neq(array [int] of var int: xs, var int: value, var int: n);
