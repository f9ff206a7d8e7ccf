digit(1). digit(2). digit(3).
first(X) :- digit(X), !.
after_cut(X, Y) :- digit(X), X > 1, !, digit(Y).
cut_in_branch(X) :- ( digit(X), X > 1, ! ; X = none ).
cut_in_branch(other).
cut_in_then(X) :- digit(X), ( X > 1 -> ! ; true ).
cut_in_condition(X) :- ( digit(X), !, X > 1 -> true ; X = none ).
cut_in_call(X) :- call((digit(X), !)) ; X = more.
cut_in_negation(X) :- digit(X), \+ ( digit(Y), !, Y > 1 ).
cut_in_findall(X-L) :- digit(X), findall(Y, ( digit(Y), ! ), L).
sign(X, S) :- ( X < 0 -> S = minus ; X =:= 0, integer(X) -> S = zero ; S = plus ).
soft(L, X) :- ( member(X, L) *-> true ; X = none ).
shared(X, Z) :- ( X = 1, Y = a ; X = 2 ), Z = f(Y).
rebound(L) :- findall(X-Y, ( digit(X), ( X =:= 2 -> Y = two ; Y is X * 10 ) ), L).
late_throw(R) :- catch(( catch(digit(X), _, R = inner), X > 1, throw(late) ), late, R = outer).
retried(X) :- catch(( digit(X), ( X =:= 2 -> throw(two) ; true ) ), two, X = caught).
kind(a, atom). kind(1, int). kind(1.0, float). kind(f(_), f1). kind(f(_,_), f2). kind([], nil). kind([_|_], cons).
kind("s", string). kind(_, any). kind(2, int). kind(a, again).
same(X, X).
wrapped(f(X, g(X, [1,2|T])), X, T).

case(answers(X, first(X), [1])).
case(answers(X-Y, after_cut(X, Y), [2-1,2-2,2-3])).
case(answers(X, cut_in_branch(X), [2])).
case(answers(X, cut_in_then(X), [1,2])).
case(answers(X, cut_in_condition(X), [none])).
case(answers(X, cut_in_call(X), [1,more])).
case(answers(X, cut_in_negation(X), [1,2,3])).
case(answers(X, cut_in_findall(X), [1-[1],2-[1],3-[1]])).
case(answers(S, ( member(X, [-1,0,0.0,1]), sign(X, S) ), [minus,zero,plus,plus])).
case(( answers(X, soft([a,b], X), [a,b]), answers(X, soft([], X), [none]) )).
case(( findall(Z, shared(_, Z), [f(A), f(B)]), A == a, var(B) )).
case(( rebound(L), L == [1-10,2-two,3-30] )).
case(answers(R, late_throw(R), [outer])).
case(answers(X, retried(X), [1,caught])).
case(( catch(( X = 1, throw(ball(X)) ), ball(Y), true), var(X), Y == 1 )).
case(catch(catch(throw(f(1,2)), f(X,X), fail), f(1,2), true)).
case(answers(K, kind(a, K), [atom,any,again])).
case(answers(K, kind(1, K), [int,any])).
case(answers(K, kind(1.0, K), [float,any])).
case(answers(K, kind(f(1,2), K), [f2,any])).
case(answers(K, kind(zzz, K), [any])).
case(( same(f(X,b), f(a,Y)), X-Y == a-b, \+ same(1, 1.0) )).
case(( wrapped(W, 7, []), W == f(7,g(7,[1,2])), \+ wrapped(f(1,g(2,_)), _, _) )).
case(( G = same(1), call(G, X), X == 1, call(call, call, same, 2, 2) )).
case(answers(X, call(;, X = 1, X = 2), [1,2])).
case(( a \= b, \+ X \= 1, var(X), ignore(fail), once(digit(Y)), Y == 1 )).
case(( forall(digit(X), X > 0), \+ forall(digit(X), X > 1) )).
case(answers(X, between(1, 3, X), [1,2,3])).
case(( between(1, inf, X), X > 2, between(1, 3, 3), \+ between(1, 3, 4), \+ between(2, 1, _) )).
case(answers(K-L, bagof(V, member(K-V, [b-1,a-2,b-3]), L), [a-[2],b-[1,3]])).
case(( setof(V, K^member(K-V, [b-3,a-1,c-3]), L), L == [1,3], \+ bagof(_, fail, _) )).
case(( aggregate_all(count, digit(_), 3), aggregate_all(max(X), digit(X), 3), aggregate_all(sum(X), digit(X), 6) )).
case(( aggregate_all(max(X * 2), X = 3, 6), aggregate_all(min(X, w(X)), digit(X), min(1, w(1))), \+ aggregate_all(max(_), fail, _) )).

throws(must_be(list(boolean), [true, 1]), type_error(_, 1)).
throws(call(_), instantiation_error).
throws(call(1), type_error(callable, 1)).
throws(no_such_predicate(1), existence_error(procedure, no_such_predicate/1)).
throws(findall(_, _, _), instantiation_error).
throws(between(1, a, _), type_error(integer, a)).
