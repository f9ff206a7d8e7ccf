% The rest of SWI-Prolog's library(clpfd). SWI-Prolog passes these too.

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N-1, F #= N*G, factorial(M, G).

fibonacci(0, F, _, F).
fibonacci(N, A, B, F) :- N #> 0, C #> 0, C #= A+B, M #= N-1, fibonacci(M, B, C, F).

case(( factorial(25, F), F == 15511210043330985984000000 )).
case(\+ factorial(25, 7)).
case(( fibonacci(100, 0, 1, F), F == 354224848179261915075 )).
case(( X #= 2^100 // 2^98, X == 4, 2^70 #> 2^69, \+ 2^70 #= 2^70+1 )).
case(( Big is 10^30, Y #= X + Big mod 7, X = 1, Y == 2, Big #> 5 #<==> B, B == 1 )).
case(( X in 0..9, Big is 10^30, \+ X = Big, \+ X #= Big, Y #> 0, Y = Big, Small is -Big, Z #> 0, \+ Z = Small )).
case(( B is 10^30, sum([B,1], #=, S), S =:= B+1, scalar_product([2,-1], [B,B], #=, B), \+ sum([B], #<, 0) )).
case(( B is 10^30, B in 0..sup, \+ [1,B] ins 1..9\/20, all_different([B,1]), \+ all_distinct([B,B]) )).
case(( H is 2^60, sum([H,H,H], #=, S), S =:= 3*H )).
case(\+ ( between(1, 1000, N), _ #= 1 // (N-N) )).
case(( findall(Q-R, ( between(1, 400, _), Q #= -7 // 2, R #= -7 mod 2 ), All), sort(All, [-3-1]) )).
case(( X #= 12 /\ Y, Y = 10, X == 8, Z #= msb(X) + (1 << X), Z == 259, ?(A) #= #(Z) - 1, A == 258 )).

case(( element(2, [A,B], X), X == B, A \== X, \+ element(3, [A,B], _) )).
case(( zcompare(Order, X, 3), X in 4..5, Order == (>) )).
case(( zcompare(Order, X, 3), X in 1..5, Order = (<), fd_sup(X, 2) )).
case(answers(X-B, ( X in 1..3, tuples_in([[X]], [[1],[3]]) #<==> B, label([X]) ), [1-1,2-0,3-1])).
case(( X in 1..3\/5, fd_dom(X, D), D == 1..3\/5, fd_dom(4, 4..4), X #\= _, fd_degree(X, 1) )).
case(( range_to_fdset(1..3\/5..sup, S), fdset_size(S, sup), fdset_complement(S, C), fdset_to_range(C, inf..0\/4), fdset_max(C, 4) )).
case(( list_to_fdset([3,1,2,7], S), fdset_del_element(S, 2, T), fdset_to_list(T, [1,3,7]), fdset_subset(T, S), \+ fdset_disjoint(S, T) )).
case(( fdset_interval(S, 2, 4), answers(X, fdset_member(X, S), [2,3,4]), fdset_parts(S, 2, 4, E), empty_fdset(E), empty_interval(3, 2) )).

% A copy keeps the constraints, apart from the original's.
case(( [X,Y] ins 1..3, X #< Y, copy_term(X-Y, A-B), A = 2, B == 3, var(X) )).
case(( findall(X-Y, ( X #= Z+1, Z #= 2*Y ), [A-B]), B = 3, A == 7 )).
case(( [X,Y] ins 1..3, X #\= Y, copy_term([X,Y], [A,B], Goals), \+ fd_var(A), maplist(call, Goals), A = 1, fd_inf(B, 2) )).

% Goals that wait on a variable have their say at each node, also when optimising.
case(answers(X-Y, ( [X,Y] ins 1..2, dif(X, Y), label([X,Y]) ), [1-2,2-1])).
case(answers(X, ( X in 1..4, Y #= 2*X, freeze(Y, Y > 4), labeling([min(X)], [X]) ), [3,4])).
case(( findall(X, ( X in 1..5, labeling([random_value(1)], [X]) ), Xs), msort(Xs, [1,2,3,4,5]) )).

peaks(Xs, Count) :-
    automaton(Xs, _, Xs, [source(low),sink(low),sink(high)],
              [arc(low,0,low), arc(low,1,high,[C+1]), arc(high,1,high), arc(high,0,low)], [C], [0], [Count]).

case(( peaks([1,1,0,1], N), N == 2 )).
case(answers(Xs, ( length(Xs, 3), peaks(Xs, 2), label(Xs) ), [[1,0,1]])).
case(( automaton([f(2),f(5)], f(V), [0,0], [source(s),sink(s)], [arc(s,0,s,[C+V])], [C], [0], [Sum]), Sum == 7 )).

:- multifile clpfd:run_propagator/2.

propagate(Constraint) :-
    term_variables(Constraint, Xs),
    clpfd:make_propagator(Constraint, Propagator),
    maplist(watch(Propagator), Xs),
    clpfd:trigger_once(Propagator).

watch(Propagator, X) :- clpfd:init_propagator(X, Propagator).

either_known(X, Y, Z) :-
    clpfd:make_propagator(either_known(X, Y, Z), Propagator),
    clpfd:init_propagator(X, Propagator),
    clpfd:init_propagator(Y, Propagator).

clpfd:run_propagator(either_known(X, Y, Z), State) :-
    ( ( integer(X) ; integer(Y) ) -> clpfd:kill(State), Z = yes ; true ).
clpfd:run_propagator(apart(X, Y, D), State) :-
    (   integer(X) -> clpfd:kill(State), Y #\= X, Y #\= X+D, Y #\= X-D
    ;   integer(Y) -> clpfd:kill(State), X #\= Y, X #\= Y+D, X #\= Y-D
    ;   true
    ).
clpfd:run_propagator(ordered_if(B, X, Y), State) :- ( integer(B) -> clpfd:kill(State), ( B =:= 1 -> X #< Y ; true ) ; true ).
clpfd:run_propagator(without(X, V), State) :-
    clpfd:kill(State),
    clpfd:fd_get(X, Domain, Others),
    clpfd:domain_remove(Domain, V, Rest),
    clpfd:fd_put(X, Rest, Others).
clpfd:run_propagator(throwing(X), _) :- ( X == 2 -> throw(two) ; true ).

queens([]).
queens([Q|Qs]) :- foldl(apart_from(Q), Qs, 1, _), queens(Qs).

apart_from(Q, R, D, E) :- E is D+1, propagate(apart(Q, R, D)).

case(( either_known(_, Y, Z), var(Z), Y = 5, Z == yes )).
case(( length(Qs, 6), Qs ins 1..6, queens(Qs), findall(Qs, labeling([ff], Qs), All), length(All, 4) )).
case(( length(Qs, 4), Qs ins 1..4, queens(Qs), \+ Qs = [1,2,_,_], Qs = [2,4,1,3] )).
case(( length(Qs, 5), Qs ins 1..5, queens(Qs), Qs = [A,B|_], once(labeling([max(A-B)], Qs)), A-B =:= 3 )).
case(answers(B-X, ( B in 0..1, [X,Y] ins 1..2, propagate(ordered_if(B, X, Y)), Y = 2, label([B,X]) ), [0-1,0-2,1-1])).
case(( [X,Y] ins 1..2, propagate(ordered_if(B, X, Y)), B = 1, X-Y == 1-2 )).
case(( X in 1..3, propagate(without(X, 2)), fd_dom(X, 1\/3) )).
case(( X in 1..3, propagate(throwing(X)), catch(( label([X]), fail ), two, true), fd_dom(X, 1..3), X #> 2, X == 3 )).

% These prunings decide the order of solutions under ff.
case(( X #= 3 #\/ 1 #= X #\/ X #= 7, fd_dom(X, D), D == (1\/3\/7) )).
case(( X in 1..2\/5, Y #= X*F, F = 3, fd_dom(Y, D), D == (3..6\/15) )).
case(( A in 1\/4\/6, [B,C,D] ins 0..9, A+B #= C+D, B = 2, C = 1, fd_dom(D, Dom), Dom == (2\/5\/7) )).
case(( [X,Y] ins 0..9, X+Y #= 9, X #\= 3, fd_size(Y, 10), X #> 0, fd_dom(Y, D), D == (0..5\/7..8) )).

% Unifying two variables fails at once if a constraint between them cannot then hold.
case(( [X,Y] ins 1..3, X #\= Y, memberchk(X, [Y,2]), label([X,Y]), X-Y == 2-1 )).
case(( [X,Y,Z] ins 1..9, X #\= Y, X = Z, \+ Z = Y, \+ Y = Z )).
case(( [X,Y] ins 0..9, X + 1 #\= Y + 1, \+ X = Y )).
case(( [X,Y] ins 0..9, abs(X-Y) #\= 1, X = Y, fd_size(X, 10) )).

% A global variable keeps the domain and the constraints of what it is given.
case(( X in 1..3, nb_setval(kept, X), nb_getval(kept, Y), fd_dom(Y, 1..3), Y = 2, var(X) )).
case(( \+ \+ ( [X,Y] ins 1..3, X #< Y, nb_setval(kept, X-Y) ), \+ \+ nb_getval(kept, 1-_), nb_getval(kept, 2-B), B == 3 )).
case(( X in 1..3, nb_setval(kept, X), ( nb_getval(kept, _), nb_setval(kept, _), fail ; nb_getval(kept, Y), Y = 7 ) )).
