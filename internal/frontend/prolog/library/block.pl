% SICStus Prolog's block declarations. Each becomes a first clause that puts the call off.

block(Specs) :- must_be(callable, Specs), Specs = (First, Rest), !, block(First), block(Rest).
block(Spec) :-
    Spec =.. [Name|Modes],
    same_length(Modes, Arguments),
    Head =.. [Name|Arguments],
    '$blocking_arguments'(Modes, Arguments, Blocking),
    (   Blocking = [Last|Others] -> true ; domain_error(block_spec, Spec) ),
    foldl('$also_blocking', Others, var(Last)-nonvar(Last), Blocked-Released),
    '$add_auxiliary'((Head :- Blocked, !, when(Released, Head))).

'$blocking_arguments'([], [], []).
'$blocking_arguments'([Mode|Modes], [Argument|Arguments], Blocking) :-
    (   Mode == (-) -> Blocking = [Argument|Rest]
    ;   Mode == (?) -> Blocking = Rest
    ;   domain_error(block_mode, Mode)
    ),
    '$blocking_arguments'(Modes, Arguments, Rest).

'$also_blocking'(Argument, Blocked-Released, (var(Argument), Blocked)-(nonvar(Argument) ; Released)).
