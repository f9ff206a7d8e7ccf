predicate fzn_strictly_decreasing_int(array[int] of var int: xs);
