include "demonscope_regular.mzn";

predicate fzn_regular_nfa(array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F) =
  demonscope_regular_nfa(array1d(xs), Q, 1..S, array1d(d), q0, F);
