predicate fzn_decreasing_int(array[int] of var int: xs);
