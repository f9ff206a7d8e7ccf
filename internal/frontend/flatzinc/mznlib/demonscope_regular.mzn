predicate demonscope_regular(array[int] of var int: xs, int: Q, set of int: S, array[int] of int: d, int: q0, set of int: F);

predicate demonscope_regular_nfa(array[int] of var int: xs, int: Q, set of int: S, array[int] of set of int: d, int: q0, set of int: F);

% The reified form follows the automaton, and goes to state 0 at a missing transition or a symbol outside S.
% MiniZinc's own gives the word to the native constraint, which fails on such a symbol.
predicate demonscope_accepts(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  let {
    array[int] of var int: word = array1d(xs);
    array[0..Q, S] of int: next = array2d(0..Q, S, [if q = 0 then 0 else d[q, s] endif | q in 0..Q, s in S]);
    array[0..length(word)] of var 0..Q: state;
  } in
    state[0] = q0 /\
    forall (i in index_set(word)) (
      state[i] = next[state[i - 1], max(min(S), min(max(S), word[i]))] * bool2int(word[i] in S)
    ) /\
    (b <-> state[length(word)] in F);
