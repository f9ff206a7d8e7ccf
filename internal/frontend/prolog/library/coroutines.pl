% Goals that wait for bindings, on top of attributed variables.
% Also: dif when

freeze(Var, Goal) :-
    (   nonvar(Var) -> call(Goal)
    ;   strip_module(Goal, Module, Plain), '$add_frozen'(Var, Module:Plain)
    ).

'$add_frozen'(Var, Goal) :-
    (   get_attr(Var, freeze, Earlier) -> put_attr(Var, freeze, (Earlier, Goal))
    ;   put_attr(Var, freeze, Goal)
    ).

% The machine calls this for each attribute of a variable that has been bound.
'$attribute_bound'(freeze, Goal, Value) :- !, ( var(Value) -> '$add_frozen'(Value, Goal) ; call(Goal) ).
'$attribute_bound'(when, Waiting, _) :- !, reverse(Waiting, InOrder), '$recheck'(InOrder).
'$attribute_bound'(Module, Kept, Value) :- nonvar(Kept), Kept = '$atts'(_), !, '$verify_atts'(Module, Kept, Value).
'$attribute_bound'(Module, Attribute, Value) :- Module:attr_unify_hook(Attribute, Value).

when(Condition, Goal) :- '$check_condition'(Condition), strip_module(Goal, Module, Plain), '$when'(Condition, Module:Plain).

'$check_condition'(Condition) :-
    must_be(nonvar, Condition),
    (   ( Condition = (A, B) ; Condition = (A ; B) ) -> '$check_condition'(A), '$check_condition'(B)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) ) -> true
    ;   domain_error(when_condition, Condition)
    ).

% A waiting goal is waiting(Woken, Condition, Goal). The first of its variables to be bound sets Woken.
'$when'(Condition, Goal) :-
    '$blockers'(Condition, Variables),
    (   Variables == [] -> call(Goal)
    ;   '$wait_on'(Variables, waiting(_, Condition, Goal))
    ).

% The condition holds if there are no blockers, and cannot come to hold until one is bound.
'$blockers'(nonvar(X), Variables) :- ( var(X) -> Variables = [X] ; Variables = [] ).
'$blockers'(ground(X), Variables) :- term_variables(X, All), ( All = [First|_] -> Variables = [First] ; Variables = [] ).
'$blockers'(?=(X, Y), Variables) :- ( unifiable(X, Y, Bindings) -> term_variables(Bindings, Variables) ; Variables = [] ).
'$blockers'((A, B), Variables) :- '$blockers'(A, OfA), ( OfA == [] -> '$blockers'(B, Variables) ; Variables = OfA ).
'$blockers'((A ; B), Variables) :-
    '$blockers'(A, OfA), '$blockers'(B, OfB),
    (   ( OfA == [] ; OfB == [] ) -> Variables = [] ; append(OfA, OfB, Variables) ).

'$wait_on'([], _).
'$wait_on'([Var|Variables], Goal) :-
    (   get_attr(Var, when, Earlier) -> '$drop_woken'(Earlier, Waiting) ; Waiting = [] ),
    put_attr(Var, when, [Goal|Waiting]),
    '$wait_on'(Variables, Goal).

'$drop_woken'(Goals, Waiting) :-
    (   Goals = [waiting(Woken, _, _)|Rest], nonvar(Woken) -> '$drop_woken'(Rest, Waiting) ; Waiting = Goals ).

'$recheck'([]).
'$recheck'([waiting(Woken, Condition, Goal)|Waiting]) :-
    (   var(Woken) -> Woken = true, '$when'(Condition, Goal) ; true ),
    '$recheck'(Waiting).

dif(A, B) :- '$when'(?=(A, B), A \== B).

frozen(Var, Goal) :-
    '$residual_goals'([Var], Goals),
    (   Goals = [First|Rest] -> foldl('$conjoin', Rest, First, Goal) ; Goal = true ).

'$conjoin'(Next, Goal, (Goal, Next)).

term_attvars(Term, Variables) :- '$attributed'(Term, Variables).

get_attrs(Var, Attributes) :- '$properties'(Var, Pairs), Pairs \== [], '$attribute_chain'(Pairs, Attributes).

put_attrs(Var, Attributes) :- del_attrs(Var), '$attribute_chain'(Pairs, Attributes), !, '$put_each'(Pairs, Var).

del_attrs(Var) :- ( '$properties'(Var, Pairs) -> pairs_keys(Pairs, Modules), maplist(del_attr(Var), Modules) ; true ).

'$put_each'([], _).
'$put_each'([Module-Value|Pairs], Var) :- put_attr(Var, Module, Value), '$put_each'(Pairs, Var).

'$attribute_chain'([], []).
'$attribute_chain'([Module-Value|Pairs], att(Module, Value, Rest)) :- '$attribute_chain'(Pairs, Rest).

copy_term(Term, Copy, Goals) :- '$residual_goals'(Term, Residual), copy_term_nat(Term-Residual, Copy-Goals).

% The goals that would give the variables of Term their domains and attributes.
'$residual_goals'(Term, Goals) :-
    term_attvars(Term, Direct),
    '$undecided_constraints'(Direct, Constraints),
    term_attvars(Direct-Constraints, Variables),
    maplist('$in_clpfd', Constraints, Qualified),
    foldl('$goals_of', Variables, All, Qualified),
    list_to_set(All, Goals).

'$in_clpfd'(Goal, clpfd:Goal).

'$goals_of'(Var, Goals, Rest) :-
    (   fd_var(Var) -> fd_dom(Var, Domain), Goals = [clpfd:(Var in Domain)|Others] ; Goals = Others ),
    '$property_goals'(Var, Others, Rest).

'$property_goals'(Var, Goals, Rest) :- '$properties'(Var, Pairs), foldl('$attribute_goals'(Var), Pairs, Goals, Rest).

'$attribute_goals'(Var, freeze-Goal, Goals, Rest) :- !, '$frozen_goals'(Goal, Var, Goals, Rest).
'$attribute_goals'(_, when-Waiting, Goals, Rest) :- !, reverse(Waiting, InOrder), foldl('$waiting_goal', InOrder, Goals, Rest).
'$attribute_goals'(Var, Module-Value, Goals, Rest) :-
    (   current_predicate(Module:attribute_goals/3), Module:attribute_goals(Var, Goals, Rest) -> true
    ;   nonvar(Value), Value = '$atts'(_)
    ->  ( current_predicate(Module:attribute_goal/2), Module:attribute_goal(Var, Goal) -> Goals = [Goal|Rest] ; Goals = Rest )
    ;   Goals = [put_attr(Var, Module, Value)|Rest]
    ).

'$frozen_goals'((A, B), Var, Goals, Rest) :- '$frozen_goals'(A, Var, Goals, Middle), '$frozen_goals'(B, Var, Middle, Rest).
'$frozen_goals'(Module:Goal, Var, [freeze(Var, Module:Goal)|Rest], Rest).

'$waiting_goal'(waiting(Woken, Condition, Goal), Goals, Rest) :-
    (   nonvar(Woken) -> Goals = Rest
    ;   Goal = (A \== B) -> Goals = [dif(A, B)|Rest]
    ;   Goals = [when(Condition, Goal)|Rest]
    ).

call_residue_vars(Goal, Variables) :-
    '$swap_residue'(Outer, []),
    call(Goal),
    '$swap_residue'(Made, Restored),
    ( Outer == none -> Restored = none ; append(Made, Outer, Restored) ),
    reverse(Made, InOrder),
    term_variables(InOrder, Open),
    include(attvar, Open, Variables).
