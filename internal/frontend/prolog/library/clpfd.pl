% Labeling. The options become a term search(Phases, Restarts, Limits, Clock), which
% the kernel's search runs unless it needs Prolog at every node: see clpfd_steps.pl.

label(Vars) :- '$search'(search([[]-Vars], [], [], none), none).

indomain(Var) :- '$search'(search([[]-[Var]], [], [], none), none).

labeling(Options, Vars) :-
    '$sort_options'(Options, Global, Local),
    '$solve'(Global, [Local-Vars]).

solve(Options, Searches) :-
    '$sort_options'(Options, Global, Defaults),
    ( is_list(Searches) -> Goals = Searches ; Goals = [Searches] ),
    maplist('$phase'(Defaults), Goals, Phases),
    '$solve'(Global, Phases).

'$phase'(Defaults, Goal, Options-Vars) :-
    must_be(nonvar, Goal),
    (   Goal = labeling(Own, Vars) -> true
    ;   Goal = indomain(Var) -> Own = [], Vars = [Var]
    ;   throw(error(domain_error(labeling_goal, Goal), _))
    ),
    '$sort_options'(Own, _, Local),
    exclude('$overridden'(Local), Defaults, Kept),
    append(Kept, Local, Options).

'$overridden'(Options, Default) :-
    '$option_group'(Default, Group),
    member(Option, Options),
    '$option_group'(Option, Group).

'$sort_options'(Options, Global, Local) :-
    must_be(list, Options),
    '$global_options'(Options, Global, Local).

'$global_options'([], [], []).
'$global_options'([Option|Options], Global, Local) :-
    (   nonvar(Option),
        '$global_option'(Option, Meaning)
    ->  append(Meaning, Rest, Global),
        '$global_options'(Options, Rest, Local)
    ;   Local = [Option|Rest],
        '$global_options'(Options, Global, Rest)
    ).

% SICStus Prolog's objectives ask for one best solution. SWI-Prolog's ask for
% all solutions, the best ones first.
'$global_option'(minimize(Expr), [objective(one, min, Expr)]).
'$global_option'(maximize(Expr), [objective(one, max, Expr)]).
'$global_option'(min(Expr), [objective(all, min, Expr)]).
'$global_option'(max(Expr), [objective(all, max, Expr)]).
'$global_option'(lex_minimize(Exprs), Objectives) :- '$objectives'(min, Exprs, Objectives).
'$global_option'(lex_maximize(Exprs), Objectives) :- '$objectives'(max, Exprs, Objectives).
'$global_option'(pareto_minimize(Exprs), [pareto|Objectives]) :- '$objectives'(min, Exprs, Objectives).
'$global_option'(pareto_maximize(Exprs), [pareto|Objectives]) :- '$objectives'(max, Exprs, Objectives).
'$global_option'(all, [all]).
'$global_option'(time_out(Time, Flag), [time_out(Time, Flag)]).
'$global_option'(assumptions(Count), [limit(assumptions(Count))]).
'$global_option'(statistics(Count), [limit(assumptions(Count))]).
'$global_option'(discrepancy(Most), [limit(discrepancy(Most))]) :- must_be(integer, Most).
'$global_option'(restart_constant(Scale), [restart(constant(Scale))]).
'$global_option'(restart_linear(Scale), [restart(linear(Scale))]).
'$global_option'(restart_luby(Scale), [restart(luby(Scale))]).
'$global_option'(restart_geometric(Base, Scale), [restart(geometric(Base, Scale))]).
'$global_option'(satisfy, []).
'$global_option'(best, []).
'$global_option'(bab, []).
'$global_option'(restart, []).
'$global_option'(precision(_), []).
'$global_option'(relax_and_reconstruct(_, _), []).
'$global_option'(relax_and_reconstruct(_, _, _), []).

'$objectives'(Direction, Exprs, Objectives) :-
    must_be(list, Exprs),
    maplist('$objective_for'(Direction), Exprs, Objectives).

'$objective_for'(Direction, Expr, objective(one, Direction, Expr)).

'$solve'([], Phases) :-
    !,
    '$search'(search(Phases, [], [], none), none).
'$solve'(Global, Phases) :-
    '$options_of'(Global, Exprs, Restarts, Limits),
    maplist('$objective_variable', Exprs, Objectives),
    ( Objectives = [objective(_, Direction, X)|_] -> '$before_search'(Direction-X) ; true ),
    Search = search(Phases, Restarts, Limits, Clock),
    (   memberchk(pareto, Global) -> Goal = '$pareto'(Objectives, Search)
    ;   memberchk(all, Global), Objectives = [objective(one, _, _)|_] -> Goal = '$improving'(Objectives, Search)
    ;   Goal = '$best_first'(Objectives, Search)
    ),
    (   memberchk(time_out(Time, Flag), Global)
    ->  '$start_clock'(Time, Clock),
        '$timed'(Goal, Clock, Flag)
    ;   Clock = none,
        call(Goal)
    ).

'$options_of'([], [], [], []).
'$options_of'([Option|Options], Objectives, Restarts, Limits) :-
    (   Option = objective(_, _, _) -> Objectives = [Option|Rest], '$options_of'(Options, Rest, Restarts, Limits)
    ;   Option = restart(How) -> Restarts = [How|Rest], '$options_of'(Options, Objectives, Rest, Limits)
    ;   Option = limit(Limit) -> Limits = [Limit|Rest], '$options_of'(Options, Objectives, Restarts, Rest)
    ;   '$options_of'(Options, Objectives, Restarts, Limits)
    ).

'$objective_variable'(objective(Wanted, Direction, Expr), objective(Wanted, Direction, X)) :-
    (   ( fd_var(Expr) ; integer(Expr) )
    ->  X = Expr
    ;   X #= Expr
    ).

% A search whose clock has run out marks it, and fails.
'$timed'('$best_first'([objective(one, Direction, X)|Objectives], Search), Clock, Flag) :-
    !,
    (   '$best_first'([objective(one, Direction, X)|Objectives], Search)
    ->  ( Clock = clock(_, expired) -> Flag = success ; Flag = optimality )
    ;   Clock = clock(_, expired),
        Flag = time_out
    ).
'$timed'(Goal, Clock, Flag) :-
    (   call(Goal),
        Flag = success
    ;   Clock = clock(_, expired),
        Flag = time_out
    ).

'$search'(Search, Objective) :-
    '$before_search'(none),
    (   '$needs_steps'(Search, Objective)
    ->  '$steps'(Search, Objective)
    ;   '$kernel_search'(Search, Objective)
    ).

'$best_first'([], Search) :-
    '$search'(Search, none).
'$best_first'([objective(Wanted, Direction, X)|Objectives], Search) :-
    (   Wanted == one
    ->  once('$label_by'(one, Direction, X, Objectives, Search))
    ;   '$label_by'(all, Direction, X, Objectives, Search)
    ).

'$label_by'(_, _, X, Objectives, Search) :-
    integer(X),
    !,
    '$best_first'(Objectives, Search).
'$label_by'(Wanted, Direction, X, Objectives, Search) :-
    '$optimum'(Search, Direction-X, Proof, Best, Values),
    Search = search(Phases, _, Limits, _),
    pairs_values(Phases, Vars),
    (   ( Proof == unproved ; Wanted == one, Objectives == [], Limits == [] )
    ->  X = Best,
        Vars = Values
    ;   X #= Best,
        (   '$best_first'(Objectives, Search)
        *-> true
        ;   Search = search(_, _, _, clock(_, expired)),
            Vars = Values
        )
    ;   '$better'(Direction, Best, X, Worse),
        call(Worse),
        '$label_by'(Wanted, Direction, X, Objectives, Search)
    ).

% '$optimum'(Search, Objective, Proof, Best, Values) binds nothing of the search.
'$optimum'(Search, Direction-X, Proof, Best, Values) :-
    (   '$needs_steps'(Search, Direction-X)
    ->  Search = search(Phases, _, _, Clock),
        pairs_values(Phases, Vars),
        '$last_improvement'('$first_with'(Search, Direction-X), Vars, [Direction-X], Values-[Best]),
        ( Clock = clock(_, expired) -> Proof = unproved ; Proof = proved )
    ;   '$kernel_optimum'(Search, Direction-X, Proof, Best, Values)
    ).

'$improving'([objective(_, Direction, X)], Search) :-
    var(X),
    \+ '$needs_steps'(Search, Direction-X),
    !,
    '$kernel_search'(Search, Direction-X).
'$improving'(Objectives, Search) :-
    maplist('$criterion', Objectives, Criteria),
    Search = search(Phases, _, Limits, _),
    pairs_values(Phases, Vars),
    '$improvement'('$first_with_all'(Search, Criteria), Vars-Limits, Criteria, start, Found),
    pairs_values(Criteria, Xs),
    Found = (Vars-Limits)-Xs.

'$criterion'(objective(_, Direction, X), Direction-X).

'$first_with'(Search, Criterion) :- '$first_with_all'(Search, [Criterion]).

'$first_with_all'(Search, Criteria) :-
    '$search'(Search, none),
    maplist('$fix_objective', Criteria).

'$fix_objective'(min-X) :- ( integer(X) -> true ; labeling([up], [X]) ).
'$fix_objective'(max-X) :- ( integer(X) -> true ; labeling([down], [X]) ).

% Each lexicographic optimum of what the earlier ones do not dominate is on the front.
'$pareto'(Objectives, Search) :-
    maplist('$criterion', Objectives, Criteria),
    pairs_values(Criteria, Xs),
    Search = search(Phases, _, _, _),
    pairs_values(Phases, Vars),
    '$first_answer'('$best_first'(Objectives, Search), Vars-Xs, Values-Bests),
    (   Vars-Xs = Values-Bests
    ;   foldl('$or_better', Criteria, Bests, 0, Undominated),
        Undominated #<==> 1,
        '$pareto'(Objectives, Search)
    ).

'$or_better'(Direction-X, Best, Others, Others #\/ Better) :- '$better'(Direction, X, Best, Better).

'$better'(min, A, B, A #< B).
'$better'(max, A, B, A #> B).

minimize(Goal, X) :- '$optimize'(Goal, min-X, []).

minimize(Goal, X, Options) :- '$optimize'(Goal, min-X, Options).

maximize(Goal, X) :- '$optimize'(Goal, max-X, []).

maximize(Goal, X, Options) :- '$optimize'(Goal, max-X, Options).

'$optimize'(Goal, Direction-X, Options) :-
    must_be(list(oneof([best, all])), Options),
    '$before_search'(Direction-X),
    (   memberchk(all, Options)
    ->  '$improvement'(Goal, Goal, [Direction-X], start, Found)
    ;   '$last_improvement'(Goal, Goal, [Direction-X], Found)
    ),
    Found = Goal-[X].

% '$improvement'(Goal, Template, Criteria, Progress, Found) runs Goal afresh for each
% better solution. Found is Template-Objectives as they were there.
'$improvement'(Goal, Template, Criteria, Progress, Found) :-
    '$better_answer'(Progress, Goal, Template, Criteria, Answer, Further),
    (   Found = Answer
    ;   '$improvement'(Goal, Template, Criteria, Further, Found)
    ).

'$last_improvement'(Goal, Template, Criteria, Found) :-
    '$better_answer'(start, Goal, Template, Criteria, Answer, Progress),
    '$improve_on'(Goal, Template, Criteria, Progress, Answer, Found).

'$improve_on'(Goal, Template, Criteria, Progress, SoFar, Found) :-
    (   '$better_answer'(Progress, Goal, Template, Criteria, Answer, Further)
    ->  '$improve_on'(Goal, Template, Criteria, Further, Answer, Found)
    ;   Found = SoFar
    ).

% Progress is start, steps(Best, Count) after Count answers that only had to be better, or
% stride(Best, Gains, OnFailure) to ask for so much more. A wide objective would take too many
% steps, so after 500 the search tries for 4,096 at once. It doubles a stride that succeeds.
'$better_answer'(start, Goal, Template, Criteria, Instance-Values, steps(Values, 1)) :-
    '$valued_answer'(Goal, Template, Criteria, Instance-Values).
'$better_answer'(steps(Best, Count), Goal, Template, Criteria, Instance-Values, Further) :-
    '$answer_beyond'(Best, Goal, Template, Criteria, Instance-Values),
    (   Count < 500
    ->  More is Count+1, Further = steps(Values, More)
    ;   '$gains'(Best, Values, 4096, Gains), Further = stride(Values, Gains, step)
    ).
'$better_answer'(stride(Best, Gains, OnFailure), Goal, Template, Criteria, Instance-Values, Further) :-
    (   maplist('$aim', Best, Gains, Aims),
        '$answer_beyond'(Aims, Goal, Template, Criteria, Instance-Values)
    ->  '$gains'(Best, Values, 2, Longer), Further = stride(Values, Longer, shorten)
    ;   OnFailure == shorten, maplist('$quarter', Gains, Shorter), member(Gain, Shorter), abs(Gain) >= 16
    ->  '$better_answer'(stride(Best, Shorter, shorten), Goal, Template, Criteria, Instance-Values, Further)
    ;   '$better_answer'(steps(Best, 0), Goal, Template, Criteria, Instance-Values, Further)
    ).

% Only the first objective that has changed has gained. The limits keep aims among the values.
'$gains'([Old|Olds], [New|News], Factor, [Gain|Gains]) :-
    Limit is (1<<60) // Factor,
    Gain is max(-Limit, min(Limit, New-Old)) * Factor,
    (   Gain =:= 0
    ->  '$gains'(Olds, News, Factor, Gains)
    ;   findall(0, member(_, Olds), Gains)
    ).

'$aim'(Best, Gain, Aim) :- Aim is Best+Gain, abs(Aim) < (1<<61) - 1.

'$quarter'(Gain, Quarter) :- Quarter is Gain // 4.

'$answer_beyond'(Values, Goal, Template, Criteria, Answer) :-
    '$lexically_better'(Criteria, Values, Bound),
    '$valued_answer'(( Bound, Goal ), Template, Criteria, Answer).

'$valued_answer'(Goal, Template, Criteria, Instance-Values) :-
    pairs_values(Criteria, Xs),
    '$first_answer'(Goal, Template-Xs, Instance-Values),
    (   maplist(integer, Values)
    ->  true
    ;   throw(error(instantiation_error, context(_, 'the goal of an optimisation must fix the objective')))
    ).

'$lexically_better'([Direction-X|Criteria], [Value|Values], Formula) :-
    '$better'(Direction, X, Value, Better),
    (   Criteria == []
    ->  Formula = Better
    ;   Formula = ( Better #\/ X #= Value #/\ Rest ),
        '$lexically_better'(Criteria, Values, Rest)
    ).

'$first_answer'(Goal, Template, Answer) :-
    findall(Copy, ( once(Goal), copy_term_nat(Template, Copy) ), [Answer]).
