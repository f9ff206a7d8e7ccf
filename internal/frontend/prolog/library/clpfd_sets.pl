% FD sets, which are lists of [Min|Max], and what else looks at domains.

empty_fdset([]).

empty_interval(Min, Max) :- \+ '$bounds_in_order'(Min, Max).

'$bounds_in_order'(Min, Max) :-
    must_be(nonvar, Min),
    must_be(nonvar, Max),
    (   ( Min == sup ; Max == inf ) -> fail
    ;   ( Min == inf ; Max == sup ) -> true
    ;   Min =< Max
    ).

fdset_parts([[Min|Max]|Rest], Min, Max, Rest) :- is_fdset([[Min|Max]|Rest]).

fdset_interval([[Min|Max]], Min, Max) :- '$bounds_in_order'(Min, Max).

fdset_singleton([[X|X]], X) :- must_be(integer, X).

fdset_min([[Min|_]|_], Min).

fdset_max(Set, Max) :- last(Set, [_|Max]).

fdset_to_list(Set, List) :- findall(X, fdset_member(X, Set), List).

fdset_member(X, Set) :-
    (   integer(X)
    ->  fdset_intersect([[X|X]], Set)
    ;   member([Min|Max], Set),
        must_be(integer, Min),
        must_be(integer, Max),
        between(Min, Max, X)
    ).

fdset_add_element(Set, X, Bigger) :- fdset_union(Set, [[X|X]], Bigger).

fdset_del_element(Set, X, Smaller) :- fdset_subtract(Set, [[X|X]], Smaller).

fdset_disjoint(A, B) :- fdset_intersection(A, B, []).

fdset_intersect(A, B) :- fdset_intersection(A, B, [_|_]).

fdset_subset(A, B) :- fdset_subtract(A, B, []).

fdset_eq(A, B) :- fdset_subset(A, B), fdset_subset(B, A).

fdset_complement(Set, Others) :- fdset_subtract([[inf|sup]], Set, Others).

fdset_union(Sets, Union) :- foldl(fdset_union, Sets, [], Union).

fdset_intersection(Sets, Common) :- foldl(fdset_intersection, Sets, [[inf|sup]], Common).

fd_neighbors(X, Neighbors) :-
    '$undecided_constraints'(X, Goals),
    include('$mentions'(X), Goals, Own),
    term_variables(Own, Variables),
    exclude(==(X), Variables, Neighbors).

'$mentions'(X, Goal) :-
    term_variables(Goal, Variables),
    member(Y, Variables),
    X == Y,
    !.

fd_closure(Xs, Closure) :-
    '$undecided_constraints'(Xs, Goals),
    term_variables(Xs-Goals, Closure).

fd_copy_term(Term, Copy, Body) :-
    copy_term(Term, Copy, Goals),
    '$conjunction'(Goals, Body).

'$conjunction'([], true).
'$conjunction'([Goal|Goals], Body) :-
    (   Goals == [] -> Body = Goal
    ;   Body = (Goal, Rest), '$conjunction'(Goals, Rest)
    ).

fd_statistics :-
    forall(member(Key-Title, [resumptions-'Resumptions', entailments-'Entailments', prunings-'Prunings',
                              backtracks-'Backtracks', constraints-'Constraints created']),
           ( fd_statistics(Key, Count), format(user_error, '~w: ~d~n', [Title, Count]) )).

fd_batch(Goals) :- maplist(call, Goals).

% This only frees memory in SICStus Prolog.
fd_purge(_).

% The flags have the one value that describes this solver.
fd_flag(Flag, Value) :- fd_flag(Flag, Value, Value).

fd_flag(overflow, error, New) :- must_be(oneof([error, fail]), New).
fd_flag(debug, off, New) :- must_be(oneof([on, off]), New).

zcompare(Order, A, B) :-
    (   integer(A), integer(B)
    ->  compare(Order, A, B)
    ;   nonvar(Order)
    ->  '$zcompare'(Order, A, B)
    ;   A #< B #<==> Less,
        A #= B #<==> Equal,
        A #> B #<==> Greater,
        Less + Equal + Greater #= 1,
        maplist('$order_when_true'(Order), [Less, Equal, Greater], [<, =, >]),
        freeze(Order, '$zcompare'(Order, A, B))
    ).

'$zcompare'(<, A, B) :- A #< B.
'$zcompare'(=, A, B) :- A #= B.
'$zcompare'(>, A, B) :- A #> B.

'$order_when_true'(Order, Truth, Found) :- freeze(Truth, ( Truth =:= 1 -> Order = Found ; true )).
