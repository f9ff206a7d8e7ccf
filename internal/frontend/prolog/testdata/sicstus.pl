% What SWI-Prolog does not have, or does differently.

case(( domain([X,Y], 1, 5), X #< Y, fd_min(Y, 2), fd_max(X, 4), fd_set(X, [[1|4]]) )).
case(( X in {1,3} \/ (7..8), fd_size(X, 4), X in_set [[2|7]], fd_dom(X, 3\/7), Y #= -7 / 2, Y == -3 )).
case(answers(X-Y, ( [X,Y] ins 1..3, C #= X - Y, labeling([minimize(C)], [X,Y]) ), [1-3])).
case(answers(X-Y, ( [X,Y] ins 1..3, labeling([maximize(X), minimize(Y)], [X,Y]) ), [3-1])).
case(answers(M, ( X in 3..5, M #>= X, labeling([down, minimize(M)], [X]) ), [3])).
case(\+ ( [X,Y] ins 1..2, X + Y #= 3, X - Y #= 0, labeling([minimize(X)], [X,Y]) )).
case(( X in 1..5, X #\= 3, get_events(( prune, variable(X) ), [_, Event]), Event = prune(_, _, [1], remove_value(3), V #\= 3, succeed), atom(V) )).
case(( get_events(1, [First]), functor(First, begin_new_ctr, 3), get_events(0, []) )).

throws(get_events(prunes, _), domain_error(selector, prunes)).
throws(_ in 0..4611686018427387904, evaluation_error(int_overflow)).
throws(( X = f(X), copy_term(X, _) ), representation_error(acyclic_term)).
throws(( X = f(X, a), format(atom(_), '~w', [X]) ), resource_error(nesting)).
throws(length(_, 1000000000000), resource_error(memory)).
