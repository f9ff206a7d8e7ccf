% Do-loops, and the libraries that only SICStus Prolog has.
:- use_module(library(lists)).
:- use_module(library(avl)).
:- use_module(library(mutdict)).
:- use_module(library(samsort)).

% Each loop is run twice: compiled, as the body of loop/2, and interpreted, as a term.
:- discontiguous loop/2, loop_term/3.

term_expansion(gives(Loop, Result, Wanted), [(loop(Wanted, Result) :- Loop), loop_term(Loop, Result, Wanted)]).

gives(( foreach(X, [1,2,3]), foreach(Y, Ys) do Y is X*X ), Ys, [1,4,9]).
gives(( foreach(X, [1,2,3]), fromto(0, A, B, Sum) do B is A+X ), Sum, 6).
gives(( fromto([a,b], [X|Rest], Rest, []), fromto([], A, [X|A], Reversed) do true ), Reversed, [b,a]).
gives(( N = 2, ( for(I, N-1, N+1), foreach(I, Is) do true ) ), Is, [1,2,3]).
gives(( for(I, 3, 1), foreach(I, Is) do true ), Is, []).
gives(( for(I, 9, 2, -3), foreach(I, Is) do true ), Is, [9,6,3]).
gives(( foreach(_, [a,b,c]), count(_, 1, N) do true ), N, 3).
gives(( count(I, 4, 5), foreach(I, Is) do true ), Is, [4,5]).
gives(( foreacharg(X, f(a,b), I), foreach(I-X, Pairs) do true ), Pairs, [1-a,2-b]).
gives(( foreacharg(X, f(a,b)), foreach(X, Xs) do true ), Xs, [a,b]).
gives(( for(_, 1, 2), param(A, [B]) do A = 1, B = 2 ), A-B, 1-2).
gives(( for(I, 1, 2), foreach(Row, Rows) do ( for(J, 1, 2), foreach(I-J, Row), param(I) do true ) ), Rows, [[1-1,1-2],[2-1,2-2]]).
gives(findall(Xs, ( for(_, 1, 2), foreach(X, Xs) do member(X, [a,b]) ), All), All, [[a,a],[a,b],[b,a],[b,b]]).
gives(( ( foreach(X, [1,2]) do Local = X ), ( var(Local) -> Seen = no ; Seen = yes ) ), Seen, no).
gives(( foreach(X, [1,2,3]), fromto(Odd, Out, In, []) do X mod 2 =:= 1 -> Out = [X|In] ; Out = In ), Odd, [1,3]).

case(( findall(Wanted-Result, loop(Wanted, Result), All), length(All, 15), forall(member(A-B, All), A == B) )).
case(forall(loop_term(Loop, Result, Wanted), ( Loop, Result == Wanted ))).
case(\+ ( foreach(X, [1,2]) do X < 2 )).
throws(( foreach(_) do true ), domain_error(do_loop_iterator, _)).
throws(( for(_, 1, _) do true ), instantiation_error).

add(X, Y, Z) :- Z is X+Y.
add(W, X, Y, Z) :- Z is W+X+Y.
add(V, W, X, Y, Z) :- Z is V+W+X+Y.

case(answers(P, prefix([a,b], P), [[],[a],[a,b]])).
case(answers(S, suffix([a,b], S), [[a,b],[b],[]])).
case(answers(S, segment([a,b], S), [[a],[a,b],[b],[]])).
case(answers(S, subseq0([a,b], S), [[a,b],[b],[],[a]])).
case(( sublist([a,b,c,d], Part, 1, 2, After), Part-After == [b,c]-1, prefix_length([a,b,c], [a,b], 2), suffix_length([a,b,c], S, 1), S == [c] )).
case(( rotate_list(1, [a,b,c], [b,c,a]), rotate_list(-1, [a,b,c], R), R == [c,a,b], last(Fore, Last, [a,b]), Fore-Last == [a]-b )).
case(( remove_dups([b,a,b], [b,a]), delete([a,b,a,a], a, 2, [b,a]), keys_and_values([a-1], [a], [1]), nonmember(c, [a]), same_length(L, [a], N), L-N = [_]-1 )).
case(( scanlist(add, [1,2], 0, 3), cumlist(add, [1,2], 0, [1,3]), cumlist(add, [1,2], [1,1], 0, [2,5]), cumlist(add, [1,2], [1,1], [1,1], 0, [3,7]) )).
case(( map_product(add, [1,2], [10,20], [11,21,12,22]), somechk(<, [3,1], [2,2]), include(<, [1,5], [2,2], [1]), exclude(add, [1,5], [1,1], [2,2], [5]) )).
case(( clumps([a,a,b], [[a,a],[b]]), keyclumps([a-1,a-2,b-3], [[a-1,a-2],[b-3]]), keyclumped([a-1,a-2], [a-[1,2]]), ordered([1,1,2]), \+ ordered(<, [1,1]) )).
case(( select_min(X, [2,1,3], R), X-R == 1-[2,3], select_max(Y, [2,3,1], S), Y-S == 3-[2,1], decreasing_prefix([3,2,5], [3,2], [5]) )).
case(( samsort([b,a,b], [a,b,b]), samsort(>=, [1,3,2,3], [3,3,2,1]), merge([1,3], [2], [1,2,3]), numlist(3, 2, []) )).
case(( list_to_avl([b-1,a-2], T), avl_store(c, T, 3, U), avl_fetch(c, U, 3), avl_domain(U, [a,b,c]), avl_next(a, U, b), avl_incr(a, U, 5, V), avl_min(V, a, 7) )).
case(( create_mutable(1, M), \+ \+ update_mutable(2, M), get_mutable(1, M), update_mutable(3, M), get_mutable(3, M) )).
case(( new_mutdict(D), mutdict_put(D, k, 1), \+ \+ mutdict_put(D, k, 2), mutdict_items(D, [k-1]), new_mutdict(E), mutdict_empty(E) )).
case(( \+ bb_get(key, _), \+ \+ bb_put(key, f(1)), bb_update(key, f(1), 2), bb_delete(key, 2), \+ bb_get(key, _) )).
