% Labeling one node at a time, for when Prolog has a say at each: a choice that the
% program defines, a demon written in Prolog, or a goal that waits on a variable.
% A position is at(Node, Depth, Discrepancies).

'$steps'(search(Phases, _, Limits, Clock), none) :-
    maplist('$stepwise_phase', Phases, Plans),
    ( memberchk(discrepancy(Most), Limits) -> true ; Most = inf ),
    foldl('$step_through'(Most, Clock), Plans, at(0, 0, 0), at(_, Depth, _)),
    '$kernel_search'(search([[]-[]], [], [], none), none),
    ( memberchk(assumptions(Count), Limits) -> Count = Depth ; true ).

'$stepwise_phase'(Options-Vars, Strategy-Vars) :- '$stepwise_strategy'(Options, Vars, Strategy).

'$step_through'(Most, Clock, Strategy-Vars, At, End) :-
    exclude(integer, Vars, Open),
    (   Open == []
    ->  End = At
    ;   '$clock_runs'(Clock),
        Strategy = strategy(Choice, Branching, Order),
        '$choose'(Choice, Open, X, Rest, Remaining),
        '$branch'(Branching, Order, X, Rest, Most, At, Next),
        '$step_through'(Most, Clock, Strategy-Remaining, Next, End)
    ).

'$choose'(variable(Selector), Vars, X, Rest, [X|Rest]) :-
    !,
    once(call(Selector, Vars, X, Rest)).
'$choose'(Choice, Vars, X, Rest, Vars) :-
    '$chosen_index'(Choice, Vars, Index),
    nth0(Index, Vars, X, Rest).

'$branch'(_, _, X, _, _, At, At) :-
    integer(X),
    !.
'$branch'(value(Enumerator), _, X, Rest, Most, At, Next) :-
    !,
    call(Enumerator, X, Rest, first, Which),
    fd_min(X, Min),
    ( integer(X) -> Summary = (#=) ; Summary = (#>=) ),
    '$take'(Which, X, Summary, Min, Most, At, Next).
'$branch'(Branching, Order, X, _, Most, At, Next) :-
    '$decision'(Branching, Order, X, Which, Relation, Value),
    '$take'(Which, X, Relation, Value, Most, At, Next).

'$take'(Which, X, Relation, Value, Most, at(Parent, Depth, Made), at(Node, Deeper, Discrepancies)) :-
    ( Which == later -> Discrepancies is Made+1 ; Discrepancies = Made ),
    ( Most == inf -> true ; Discrepancies =< Most ),
    Deeper is Depth+1,
    '$decide'(X, Relation, Value, Parent, Deeper, Node).

'$decision'(enum, Order, X, Which, #=, Value) :-
    ( Order == up ; Order == down ),
    !,
    '$preferred_value'(Order, X, First),
    fd_set(X, Set),
    (   Order == up
    ->  fdset_member(Value, Set)
    ;   reverse(Set, Reversed),
        member([Low|High], Reversed),
        between(Low, High, Mirrored),
        Value is Low+High-Mirrored
    ),
    ( Value =:= First -> Which = first ; Which = later ).
'$decision'(Branching, Order, X, Which, Relation, Value) :-
    '$two_ways'(Branching, Order, X, One, Other),
    (   Which = first, Relation-Value = One
    ;   Which = later, Relation-Value = Other
    ).

'$two_ways'(exclude, Order, X, One, Other) :-
    !,
    '$two_ways'(step, Order, X, Other, One).
'$two_ways'(Branching, Order, X, One, Other) :-
    ( Branching == bisect ; Branching == interval ),
    !,
    (   Branching == interval, fd_set(X, [[_|Middle], _|_])
    ->  true
    ;   fd_min(X, Min), fd_max(X, Max), Middle is min((Min+Max) // 2, Max-1)
    ),
    Above is Middle+1,
    (   Order == down
    ->  One = (#>=)-Above, Other = (#=<)-Middle
    ;   One = (#=<)-Middle, Other = (#>=)-Above
    ).
'$two_ways'(_, Order, X, (#=)-Value, (#\=)-Value) :-
    '$preferred_value'(Order, X, Value).

% Optimisation over such a search restarts at each solution, so there is no bound to pass on.
first_bound(_, first).

later_bound(_, later).
