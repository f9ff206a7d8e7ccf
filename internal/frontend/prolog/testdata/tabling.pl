:- table path/2, fib/2, even/1, odd/1, shortest(_,_,min), route(_,_,lattice(shorter/3)), sum//1, risky/1, best(+,-,max).
:- dynamic armed/0.

edge(a, b, 1). edge(b, c, 2). edge(c, a, 3). edge(a, c, 5). edge(c, d, 1).
path(X, Y) :- path(X, Z), edge(Z, Y, _).
path(X, Y) :- edge(X, Y, _).

fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB ).

even(0).
even(N) :- odd(M), M < 6, N is M + 1.
odd(N) :- even(M), N is M + 1.

shortest(X, Y, D) :- edge(X, Y, D).
shortest(X, Y, D) :- edge(X, Z, A), shortest(Z, Y, B), D is A + B.

shorter(A, B, C) :- length(A, M), length(B, N), ( M =< N -> C = A ; C = B ).
route(X, Y, [X,Y]) :- edge(X, Y, _).
route(X, Y, [X|P]) :- edge(X, Z, _), route(Z, Y, P).

sum(S) --> sum(A), [+], [B], { S is A + B }.
sum(S) --> [S].

risky(1).
risky(2) :- ( retract(armed) -> throw(bang) ; true ).

best(k, first, 1). best(k, second, 3). best(k, third, 2).

set_of(Template, Goal, Set) :- findall(Template, Goal, Found), msort(Found, Sorted), Sorted == Set.

case(( set_of(Y, path(a, Y), [a,b,c,d]), \+ path(d, _), aggregate_all(count, path(_, _), 12) )).
case(( fib(100, F), F == 354224848179261915075, abolish_all_tables, fib(10, 55) )).
case(( set_of(N, even(N), [0,2,4,6]), set_of(N, odd(N), [1,3,5,7]) )).
case(( set_of(Y-D, shortest(a, Y, D), [a-6,b-1,c-3,d-4]), set_of(Y-D, shortest(c, Y, D), [a-3,b-4,c-6,d-1]) )).
case(( route(b, b, P), P == [b,c,a,b], route(a, d, Q), Q == [a,c,d] )).
case(( phrase(sum(S), [1,+,2,+,3]), S == 6 )).
case(( assertz(armed), catch(risky(_), bang, true), set_of(X, risky(X), [1,2]) )).
case(( best(k, Which, Score), Which-Score == first-3 )).

throws(( X #> 0, fib(X, _) ), type_error(free_of_attvar, _)).
