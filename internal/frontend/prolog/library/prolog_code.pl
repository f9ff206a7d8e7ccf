% Taking goals apart, and putting them together.

comma_list(Conjunction, Goals) :- '$joined_by'(',', Conjunction, Goals).

semicolon_list(Disjunction, Goals) :- '$joined_by'(;, Disjunction, Goals).

'$joined_by'(Operator, Whole, Parts) :-
    (   var(Whole), is_list(Parts)
    ->  reverse(Parts, [Last|Earlier]), foldl('$join_in_front'(Operator), Earlier, Last, Whole)
    ;   '$parts_of'(Operator, Whole, Parts, [])
    ).

'$join_in_front'(Operator, Part, Later, Whole) :- Whole =.. [Operator, Part, Later].

'$parts_of'(Operator, Whole, Parts, Rest) :-
    (   compound(Whole), Whole =.. [Operator, A, B] -> '$parts_of'(Operator, A, Parts, Middle), '$parts_of'(Operator, B, Middle, Rest)
    ;   Parts = [Whole|Rest]
    ).

mkconj(A, B, Both) :- ( A == true -> Both = B ; B == true -> Both = A ; Both = (A, B) ).

pi_head(Indicator, Head) :-
    (   ( nonvar(Indicator), Indicator = Module:_ ; nonvar(Head), Head = Module:_ )
    ->  Indicator = Module:Plain, Head = Module:Goal, pi_head(Plain, Goal)
    ;   nonvar(Indicator), Indicator = Name//Own -> Arity is Own + 2, functor(Head, Name, Arity)
    ;   Indicator = Name/Arity, functor(Head, Name, Arity)
    ).

extend_goal(Closure, Extra, Goal) :-
    (   var(Closure) -> Goal =.. [call, Closure|Extra]
    ;   Closure = Module:Plain -> Goal = Module:Extended, extend_goal(Plain, Extra, Extended)
    ;   Closure =.. Front, append(Front, Extra, Parts), Goal =.. Parts
    ).
