% The standard file includes this, and models rely on that.
include "alldifferent.mzn";

predicate demonscope_subcircuit(array[int] of var int: xs, int: first);

predicate fzn_subcircuit(array[int] of var int: xs) =
  if length(xs) = 0 then true
  else demonscope_subcircuit(array1d(xs), min(index_set(xs)))
  endif;
