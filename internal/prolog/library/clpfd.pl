% Labeling, on top of '$search'/2 and '$optimum'/5.

label(Vars) :- '$search'([], Vars).

indomain(Var) :- '$search'([], [Var]).

labeling(Options, Vars) :-
    must_be(list, Options),
    '$split_options'(Options, Objectives, Plain),
    '$label'(Objectives, Plain, Vars).

'$split_options'([], [], []).
'$split_options'([Option|Options], Objectives, Plain) :-
    (   nonvar(Option),
        '$objective'(Option, Objective)
    ->  Objectives = [Objective|Rest],
        '$split_options'(Options, Rest, Plain)
    ;   Plain = [Option|Rest],
        '$split_options'(Options, Objectives, Rest)
    ).

% SICStus Prolog's spelling asks for one best solution. SWI-Prolog's asks for
% all solutions, the best ones first.
'$objective'(minimize(Expr), objective(one, min, Expr)).
'$objective'(maximize(Expr), objective(one, max, Expr)).
'$objective'(min(Expr), objective(all, min, Expr)).
'$objective'(max(Expr), objective(all, max, Expr)).

'$label'([], Options, Vars) :-
    '$search'(Options, Vars).
'$label'([objective(Wanted, Direction, Expr)|Objectives], Options, Vars) :-
    (   fd_var(Expr)
    ->  Objective = Expr
    ;   Objective #= Expr
    ),
    (   Wanted == one
    ->  once('$label_by'(one, Direction, Objective, Objectives, Options, Vars))
    ;   '$label_by'(all, Direction, Objective, Objectives, Options, Vars)
    ).

'$label_by'(_, _, Objective, Objectives, Options, Vars) :-
    integer(Objective),
    !,
    '$label'(Objectives, Options, Vars).
'$label_by'(Wanted, Direction, Objective, Objectives, Options, Vars) :-
    '$optimum'(Direction, Objective, Options, Vars, Result),
    Result =.. [Proof, Best, Values],
    (   ( Proof == unproved ; Wanted == one, Objectives == [] )
    ->  Objective = Best,
        Vars = Values
    ;   Objective #= Best,
        '$label'(Objectives, Options, Vars)
    ;   '$worse'(Direction, Objective, Best),
        '$label_by'(Wanted, Direction, Objective, Objectives, Options, Vars)
    ).

'$worse'(min, Objective, Best) :- Objective #> Best.
'$worse'(max, Objective, Best) :- Objective #< Best.
