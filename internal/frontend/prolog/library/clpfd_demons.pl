% Filtering algorithms written in Prolog: SICStus Prolog's global constraints, and
% SWI-Prolog's propagators. A demon's filter is called with its state and the next one.

fd_global(Constraint, State, Suspensions) :- fd_global(Constraint, State, Suspensions, []).

fd_global(Qualified, State, Suspensions, Options) :-
    strip_module(Qualified, _, Constraint),
    must_be(list, Options),
    ( memberchk(idempotent(Idempotent), Options) -> must_be(boolean, Idempotent) ; Idempotent = true ),
    '$post_demon'(Constraint, Suspensions, '$dispatch'(Constraint), State, Idempotent).

'$dispatch'(Constraint, State, Next) :-
    (   clpfd:dispatch_global(Constraint, State, Next, Actions)
    ->  must_be(list, Actions),
        maplist('$act', Actions)
    ;   functor(Constraint, Name, Arity),
        format(atom(Message), 'dispatch_global/4 failed for ~q; to say that the constraint cannot hold, return the action fail', [Name/Arity]),
        throw(error(existence_error(dispatch_global, Name/Arity), context(_, Message)))
    ).

'$act'(Action) :-
    must_be(nonvar, Action),
    (   '$action'(Action, Goal) -> call(Goal)
    ;   throw(error(domain_error(dispatch_global_action, Action), _))
    ).

'$action'(exit, '$demon_result'(exit)).
'$action'(fail, '$demon_result'(fail)).
'$action'(X = Value, '$demon_narrow'(X, [[Value|Value]])) :- must_be(integer, Value).
'$action'(X in Range, '$demon_narrow'(X, Set)) :- range_to_fdset(Range, Set).
'$action'(X in_set Set, '$demon_narrow'(X, Set)).
'$action'(call(Goal), Now) :- ( nonvar(Goal), '$is_constructor'(Goal) -> Now = Goal ; Now = '$after_fixpoint'(Goal) ).
'$action'(Goal, clpfd:Goal) :- '$is_constructor'(Goal).

'$is_constructor'(begin_method(_)).
'$is_constructor'(begin_method(_, _)).
'$is_constructor'(end_method).
'$is_constructor'(info_method(_, _)).
'$is_constructor'(prune_because(_)).
'$is_constructor'(prune_because(_, _)).
'$is_constructor'(fail_because(_)).

% The second argument is bound once the propagator is killed. The third is an open
% list: the suspensions so far, with started after each batch that has become a demon.
make_propagator(Constraint, propagator(Constraint, _, _)).

init_propagator(X, Propagator) :-
    (   var(X)
    ->  Propagator = propagator(_, _, Log),
        '$skip_list'(_, Log, [dom(X)|_]),
        '$before_next_constraint'(X, '$start_propagator'(Propagator, if_new))
    ;   true
    ).

trigger_once(Propagator) :- '$start_propagator'(Propagator, always).

trigger_prop(Propagator) :- trigger_once(Propagator).

do_queue.

propagator_init_trigger(Constraint) :- term_variables(Constraint, Xs), propagator_init_trigger(Xs, Constraint).

propagator_init_trigger(Xs, Constraint) :-
    make_propagator(Constraint, Propagator),
    maplist('$init_with'(Propagator), Xs),
    trigger_once(Propagator).

'$init_with'(Propagator, X) :- init_propagator(X, Propagator).

'$start_propagator'(propagator(Constraint, Killed, Log), When) :-
    '$unstarted'(Log, [], Suspensions),
    (   ( nonvar(Killed) ; Suspensions == [], When == if_new )
    ->  true
    ;   '$post_demon'(Constraint, Suspensions, '$propagate'(Constraint, Killed), none, false)
    ).

'$unstarted'(Log, SoFar, Suspensions) :-
    (   var(Log) -> Log = [started|_], Suspensions = SoFar
    ;   Log = [started|Rest] -> '$unstarted'(Rest, [], Suspensions)
    ;   Log = [Suspension|Rest], '$unstarted'(Rest, [Suspension|SoFar], Suspensions)
    ).

'$propagate'(Constraint, Killed, State, State) :-
    ( var(Killed) -> clpfd:run_propagator(Constraint, Killed) ; true ),
    ( var(Killed) -> true ; '$demon_result'(exit) ).

kill(dead).

% SWI-Prolog's propagators often reach for its inner predicates. A domain is an FD set here.
fd_get(X, Domain, none) :- var(X), fd_set(X, Domain).

fd_get(X, Domain, Inf, Sup, none) :- fd_get(X, Domain, _), domain_infimum(Domain, Inf), domain_supremum(Domain, Sup).

fd_put(X, Domain, _) :- X in_set Domain.

domain_infimum(Domain, Inf) :- fdset_min(Domain, Bound), '$tagged_bound'(Bound, Inf).

domain_supremum(Domain, Sup) :- fdset_max(Domain, Bound), '$tagged_bound'(Bound, Sup).

'$tagged_bound'(Bound, Tagged) :- ( integer(Bound) -> Tagged = n(Bound) ; Tagged = Bound ).

domain_contains(Domain, Value) :- fdset_member(Value, Domain).

domain_remove(Domain, Value, Rest) :- fdset_del_element(Domain, Value, Rest).

domain_remove_smaller_than(Domain, Least, Rest) :- fdset_intersection(Domain, [[Least|sup]], Rest).

domain_remove_greater_than(Domain, Greatest, Rest) :- fdset_intersection(Domain, [[inf|Greatest]], Rest).

domains_intersection(A, B, Common) :- fdset_intersection(A, B, Common), Common \== [].

domains_union(A, B, Union) :- fdset_union(A, B, Union).

domain_to_list(Domain, Values) :- fdset_to_list(Domain, Values).

list_to_domain(Values, Domain) :- list_to_fdset(Values, Domain).

drep_to_domain(Range, Domain) :- range_to_fdset(Range, Domain).

domain_to_drep(Domain, Range) :- fdset_to_range(Domain, Range).
