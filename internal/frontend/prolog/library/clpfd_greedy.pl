% The options fixall/2 of geost and greedy/1 of multi_cumulative. Once their flag is 1, they
% fix the variables one object or task at a time, and never take a placement back.

'$post_with_greed'(geost(Objects, Shapes, Options)) :-
    geost(Objects, Shapes, Options, []).
'$post_with_greed'(multi_cumulative(Tasks, Capacities, Options)) :-
    selectchk(greedy(Flag), Options, Others),
    multi_cumulative(Tasks, Capacities, Others),
    maplist(arg(1), Tasks, Starts),
    '$when_greedy'(Flag, '$start_early'(Starts)).

'$add_greed'(Objects, fixall(Flag, Patterns)) :-
    must_be(list, Patterns),
    ( Patterns == [] -> domain_error(non_empty_list, Patterns) ; true ),
    '$fixing_orders'(Objects, Patterns, Patterns, Orders),
    '$when_greedy'(Flag, maplist('$fix_object', Orders)).

'$when_greedy'(Flag, Goal) :-
    Flag in 0..1,
    freeze(Flag, '$if_greedy'(Flag, Goal)).

'$if_greedy'(0, _).
'$if_greedy'(1, Goal) :- call(Goal).

'$fixing_orders'([], _, _, []).
'$fixing_orders'([object(_, Shape, Origin)|Objects], [Pattern|Later], Patterns, [Order|Orders]) :-
    (   nonvar(Pattern),
        Pattern = object(_, ShapeTurn, OriginTurns),
        is_list(OriginTurns),
        maplist('$fixing_turn', [ShapeTurn|OriginTurns], [Shape|Origin], Turns),
        sort(1, @<, Turns, Sorted),
        same_length(Turns, Sorted)
    ->  pairs_values(Sorted, Order)
    ;   throw(error(domain_error(fixall_pattern, Pattern),
                    context(_, 'a pattern of fixall/2 needs min(I) or max(I) for the shape and each coordinate, each with another I')))
    ),
    ( Later == [] -> Next = Patterns ; Next = Later ),
    '$fixing_orders'(Objects, Next, Patterns, Orders).

'$fixing_turn'(Turn, X, Rank-Search) :-
    ground(Turn),
    ( Turn = min(Rank) -> Search = labeling([up], [X]) ; Turn = max(Rank), Search = labeling([down], [X]) ),
    integer(Rank).

'$fix_object'(Searches) :- once(solve([], Searches)).

% A sweep from left to right: the task that can start first does, unless that fails at once.
'$start_early'(Starts) :-
    exclude(integer, Starts, Open),
    (   Open = [First|Others]
    ->  foldl('$earlier_start', Others, First, Start),
        fd_min(Start, Time),
        must_be(integer, Time),
        ( Start #= Time -> true ; Start #> Time ),
        '$start_early'(Open)
    ;   true
    ).

'$earlier_start'(X, SoFar, Earlier) :-
    fd_min(X, Time),
    fd_min(SoFar, Least),
    ( integer(Time), integer(Least), Time < Least -> Earlier = X ; Earlier = SoFar ).
