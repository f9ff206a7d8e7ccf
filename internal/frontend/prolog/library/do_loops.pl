% SICStus Prolog's do-loops, after Schimpf, "Logical loops" (ICLP 2002). A loop
% becomes a predicate of two clauses: one that ends it, and one for a turn.

'$expand_do'(do(Iterators, Body), _, (Setup, Call)) :-
    '$loop'(Iterators, loop(Setup, First, Last, Head, Step, Next)),
    '$auxiliary_name'(do, Name),
    Call =.. [Name|First],
    Stop =.. [Name|Last],
    Turn =.. [Name|Head],
    Again =.. [Name|Next],
    '$add_auxiliary'((Stop :- !)),
    '$add_auxiliary'((Turn :- Step, Body, Again)).

% A loop that was put together at run time is interpreted.
do(Iterators, Body) :-
    (   '$loop'(Iterators, loop(Setup, First, Last, Head, Step, Next))
    ->  copy_term_nat(Last-turn(Head, Step, Body, Next), Stop-Turn),
        call(Setup),
        '$run_loop'(First, Stop, Turn)
    ;   must_be(nonvar, Iterators),
        throw(error(domain_error(do_loop_iterator, Iterators),
                    context((do)/2, 'a do-loop takes foreach/2, foreacharg/2,3, for/3,4, count/3, fromto/4 and param, apart by commas')))
    ).

'$run_loop'(Args, Stop, Turn) :-
    (   copy_term_nat(Stop, Args)
    ->  true
    ;   copy_term_nat(Turn, turn(Args, Step, Body, Next)),
        call(Step),
        call(Body),
        '$run_loop'(Next, Stop, Turn)
    ).

% loop(Setup, First, Last, Head, Step, Next): after the goal Setup the arguments
% are First. The loop ends when they match Last. Otherwise they match Head, Step
% and the body run, and they become Next.
'$loop'(Iterator, _) :-
    var(Iterator),
    !,
    fail.
'$loop'((A, B), loop((SetupA, SetupB), First, Last, Head, (StepA, StepB), Next)) :-
    !,
    '$loop'(A, loop(SetupA, FirstA, LastA, HeadA, StepA, NextA)),
    '$loop'(B, loop(SetupB, FirstB, LastB, HeadB, StepB, NextB)),
    maplist(append, [FirstA, LastA, HeadA, NextA], [FirstB, LastB, HeadB, NextB], [First, Last, Head, Next]).
'$loop'(foreach(X, List), loop(true, [List], [[]], [[X|Rest]], true, [Rest])) :- !.
'$loop'(fromto(From, In, Out, To), loop(true, [From], [To], [In], true, [Out])) :-
    ground(To),
    !.
'$loop'(fromto(From, In, Out, To), loop(true, [From, To], [End, End], [In, Goal], true, [Out, Goal])) :- !.
'$loop'(for(I, Min, Max), loop(Setup, [From, Past], [End, End], [I, Goal], J is I+1, [J, Goal])) :-
    !,
    Setup = ( From is Min, Past is max(From, Max+1), must_be(integer, Past) ).
'$loop'(for(I, Min, Max, By), loop(Setup, [From, Past, Size], [End, End, _], [I, Goal, Step], J is I+Step, [J, Goal, Step])) :-
    !,
    Setup = ( From is Min, Size is By, Past is From + Size * max(0, (Max-From) div Size + 1) ).
'$loop'(count(I, Min, Max), loop(Before is Min-1, [Before, Max], [End, End], [H, Goal], I is H+1, [I, Goal])) :- !.
'$loop'(foreacharg(X, Term), Loop) :-
    !,
    '$loop'(foreacharg(X, Term, _), Loop).
'$loop'(foreacharg(X, Term, I), loop(Setup, [1, Past, Term], [End, End, _], [I, Goal, Same], Step, [J, Goal, Same])) :-
    !,
    Setup = ( functor(Term, _, Arity), Past is Arity+1 ),
    Step = ( J is I+1, arg(I, Same, X) ).
'$loop'(Param, loop(true, Shared, Any, Shared, true, Shared)) :-
    Param =.. [param|Args],
    term_variables(Args, Shared),
    same_length(Shared, Any).
