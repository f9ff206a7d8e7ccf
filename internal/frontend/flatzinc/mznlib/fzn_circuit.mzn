% The standard file includes this, and models rely on that.
include "all_different.mzn";

predicate demonscope_circuit(array[int] of var int: xs, int: first);

% In MiniZinc no node may follow itself, not even the only one.
predicate fzn_circuit(array[int] of var int: xs) =
  if length(xs) <= 1 then length(xs) = 0
  else demonscope_circuit(array1d(xs), min(index_set(xs)))
  endif;
