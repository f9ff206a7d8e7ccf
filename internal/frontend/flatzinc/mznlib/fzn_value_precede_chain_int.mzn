% The standard file includes this, and models rely on that.
include "seq_precede_chain.mzn";

predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs);
