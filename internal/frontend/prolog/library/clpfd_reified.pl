% FD predicates inside formulas. The truth of each call is a variable, which one demon keeps.

'$post_with_truths'(Reifications, Formula) :-
    (   Reifications = [Head-Truth], '$only_names'(Formula, Truth, Own)
    ->  '$reify_fd_predicate'(Head-Own)
    ;   maplist('$reify_fd_predicate', Reifications),
        call(Formula)
    ).

% Head #<==> B needs no variable besides B, and explains better without one.
'$only_names'(Formula, Truth, Own) :-
    Formula =.. [Connective, Left, Right],
    memberchk(Connective, [#<==>, #<=>]),
    ( Left == Truth -> Own = Right ; Right == Truth, Own = Left ),
    var(Own).

'$reify_fd_predicate'(Head-Truth) :-
    (   '$fd_meaning'(Head, '+:', Meaning) -> true
    ;   functor(Head, Name, Arity),
        throw(error(existence_error(procedure, Name/Arity), context(_, 'an FD predicate needs a +: clause')))
    ),
    '$reify_meaning'(Meaning, Head, Truth).

% The calling module's own clause comes before any other's.
'$fd_meaning'(Head, Neck, Meaning) :-
    context_module(Module),
    (   clpfd:'$fd_definition'(Head, '+:', Module, _) -> Home = Module
    ;   once(clpfd:'$fd_definition'(Head, '+:', Home, _))
    ),
    once(clpfd:'$fd_definition'(Head, Neck, Home, Meaning)).

'$reify_meaning'(constraints([First|Others]), _, Truth) :-
    foldl('$and_also', Others, First, Formula),
    Formula #<==> Truth.
'$reify_meaning'(indexicals(Tell), Head, Truth) :-
    maplist('$indexicals_for'(Head), ['-:', '+?', '-?'], [Deny, Holds, Fails]),
    Truth in 0..1,
    term_variables(Head, Xs),
    maplist('$on_any_change', Xs, Suspensions),
    '$post_demon'(Head #<==> Truth, [val(Truth)|Suspensions], '$run_reified'(Head, Truth, clauses(Tell, Deny, Holds, Fails)), none, false).

'$and_also'(Constraint, Formula, Formula #/\ Constraint).

'$indexicals_for'(Head, Neck, Indexicals) :- ( '$fd_meaning'(Head, Neck, indexicals(Found)) -> Indexicals = Found ; Indexicals = [] ).

% Once the arguments are known, the +: clause alone decides. So the other three only prune sooner.
'$run_reified'(Head, Truth, clauses(Tell, Deny, Holds, Fails), State, State) :-
    (   Truth == 1 -> '$run_indexicals'(Head, Tell, State, State)
    ;   '$some_is_violated'(Tell) -> '$settle_truth'(Truth, 0, disentailed)
    ;   ground(Head) -> '$settle_truth'(Truth, 1, entailed)
    ;   Truth == 0, Deny \== [] -> begin_method(negation), '$apply_indexicals'(Deny)
    ;   '$all_are_entailed'(Holds) -> '$settle_truth'(Truth, 1, entailed)
    ;   '$all_are_entailed'(Fails) -> '$settle_truth'(Truth, 0, disentailed)
    ;   true
    ).

'$settle_truth'(Truth, Value, Method) :-
    begin_method(Method),
    '$demon_narrow'(Truth, [[Value|Value]]),
    '$demon_result'(exit).

'$some_is_violated'(Indexicals) :-
    member(X in Range, Indexicals),
    once('$range_within'(Range, most, Allowed)),
    fd_set(X, Values),
    fdset_disjoint(Values, Allowed).

'$all_are_entailed'([First|Others]) :- maplist('$is_entailed', [First|Others]).

'$is_entailed'(X in Range) :-
    once('$range_within'(Range, least, Certain)),
    fd_set(X, Values),
    fdset_subset(Values, Certain).
