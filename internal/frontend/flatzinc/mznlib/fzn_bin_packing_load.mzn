% The bins are numbered from first.
predicate demonscope_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w, int: first);

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
    demonscope_bin_packing_load(load, bin, weight, if length(load) = 0 then 1 else min(index_set(load)) endif);
