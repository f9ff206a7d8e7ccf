% SICStus Prolog's FD predicates, such as  le(X, Y) +: X in inf..max(Y), Y in min(X)..sup.
% Each call is one demon. Each clause is also kept as a fact, for clpfd_reified.pl.

'$fd_clause'(Clause, Compiled) :-
    Clause =.. [Neck, Head, Body],
    '$conjuncts'(Body, Parts, []),
    (   maplist(subsumes_term(_ in _), Parts)
    ->  Meaning = indexicals(Parts), Goal = '$post_indexicals'(Head, Parts)
    ;   Neck == '+:'
    ->  Meaning = constraints(Parts), Goal = Body
    ;   throw(error(domain_error(indexicals, Body), context(_, 'only a +: clause may hold anything but X in Range')))
    ),
    context_module(Module),
    copy_term(Head-Meaning, OwnHead-OwnMeaning),
    asserta(clpfd:'$fd_definition'(OwnHead, Neck, Module, OwnMeaning)),
    ( Neck == '+:' -> Compiled = (Head :- Goal) ; Compiled = (:- true) ).

'$conjuncts'(Body, Parts, Rest) :-
    (   nonvar(Body), Body = (A, B) -> '$conjuncts'(A, Parts, Middle), '$conjuncts'(B, Middle, Rest)
    ;   Parts = [Body|Rest]
    ).

'$post_indexicals'(Head, Indexicals) :-
    term_variables(Head, Xs),
    maplist('$on_any_change', Xs, Suspensions),
    '$post_demon'(Head, Suspensions, '$run_indexicals'(Head, Indexicals), none, false).

'$on_any_change'(X, dom(X)).

'$run_indexicals'(Head, Indexicals, State, State) :-
    ( ground(Head) -> '$demon_result'(exit) ; true ),
    '$apply_indexicals'(Indexicals).

'$apply_indexicals'([]).
'$apply_indexicals'([X in Range|Indexicals]) :-
    (   '$range_within'(Range, most, Set) -> X in_set Set ; true ),
    '$apply_indexicals'(Indexicals).

% '$range_within'(Range, Side, Set): Set has the most, or the least, that Range can come
% to hold as the domains shrink. It fails while the range must wait for a value.
'$range_within'(dom(X), Side, Set) :-
    ( ( Side == most ; integer(X) ) -> fd_set(X, Set) ; Set = [] ).
'$range_within'(Low..High, Side, Set) :-
    '$opposite_side'(Side, Other),
    '$term_within'(Low, Other, Min),
    '$term_within'(High, Side, Max),
    ( fdset_interval(Set, Min, Max) -> true ; Set = [] ).
'$range_within'({}, _, []).
'$range_within'({Terms}, _, Set) :-
    '$conjuncts'(Terms, Items, []),
    maplist('$term_value', Items, Values),
    list_to_fdset(Values, Set).
'$range_within'(\ Range, Side, Set) :-
    '$opposite_side'(Side, Other),
    '$range_within'(Range, Other, Unwanted),
    fdset_complement(Unwanted, Set).
'$range_within'(A /\ B, Side, Set) :- '$range_within'(A, Side, X), '$range_within'(B, Side, Y), fdset_intersection(X, Y, Set).
'$range_within'(A \/ B, Side, Set) :- '$range_within'(A, Side, X), '$range_within'(B, Side, Y), fdset_union(X, Y, Set).
'$range_within'(?(If, Then), Side, Set) :-
    '$range_within'(If, Side, Condition),
    ( Condition == [] -> Set = [] ; '$range_within'(Then, Side, Set) ).
'$range_within'(-A, Side, Set) :- '$range_within'(0 - A, Side, Set).
'$range_within'(A + B, Side, Set) :- '$pointwise'(+, A, B, Side, Set).
'$range_within'(A - B, Side, Set) :- '$pointwise'(-, A, B, Side, Set).
'$range_within'(A mod B, Side, Set) :- '$pointwise'(mod, A, B, Side, Set).
'$range_within'(A rem B, Side, Set) :- '$pointwise'(rem, A, B, Side, Set).
'$range_within'(unionof(X, Range, Each), Side, Set) :-
    '$range_within'(Range, Side, Values),
    \+ fdset_size(Values, sup),
    findall(Part, ( fdset_member(X, Values), ( '$range_within'(Each, Side, Part) -> true ; Part = waits ) ), Parts),
    \+ memberchk(waits, Parts),
    fdset_union(Parts, Set).
'$range_within'(switch(Term, Cases), Side, Set) :-
    '$term_value'(Term, Value),
    ( memberchk(Value-Range, Cases) -> '$range_within'(Range, Side, Set) ; Set = [] ).

'$opposite_side'(most, least).
'$opposite_side'(least, most).

'$pointwise'(Operator, A, B, Side, Set) :-
    '$operand_set'(A, Side, Xs),
    '$operand_set'(B, Side, Ys),
    ( memberchk(Operator, [+, -]) -> true ; \+ fdset_size(Xs, sup), \+ fdset_size(Ys, sup) ),
    findall(Part, ( member(X, Xs), member(Y, Ys), '$interval_result'(Operator, X, Y, Part) ), Parts),
    fdset_union(Parts, Set).

'$operand_set'(Operand, Side, Set) :-
    (   '$term_value'(Operand, Value) -> Set = [[Value|Value]]
    ;   nonvar(Operand), '$range_within'(Operand, Side, Set)
    ).

'$interval_result'(+, [A|B], [C|D], [[Min|Max]]) :- '$bound_sum'(A, C, Min), '$bound_sum'(B, D, Max).
'$interval_result'(-, X, [C|D], Set) :- '$bound_negation'(D, Min), '$bound_negation'(C, Max), '$interval_result'(+, X, [Min|Max], Set).
'$interval_result'(mod, [A|B], [C|D], [[R|R]]) :- between(A, B, X), between(C, D, Y), Y =\= 0, R is X mod Y.
'$interval_result'(rem, [A|B], [C|D], [[R|R]]) :- between(A, B, X), between(C, D, Y), Y =\= 0, R is X rem Y.

'$bound_sum'(A, B, Sum) :- ( atom(A) -> Sum = A ; atom(B) -> Sum = B ; Sum is A+B ).

'$bound_negation'(Bound, Negated) :- ( Bound == inf -> Negated = sup ; Bound == sup -> Negated = inf ; Negated is -Bound ).

'$term_value'(Term, Value) :- '$term_within'(Term, least, Value), integer(Value), '$term_within'(Term, most, Value).

'$term_within'(Term, Side, Value) :-
    nonvar(Term),
    (   atomic(Term) -> Value = Term
    ;   '$function_within'(Term, Side, Value)
    ).

'$function_within'(min(X), Side, Value) :- ( Side == least -> fd_min(X, Value) ; fd_max(X, Value) ).
'$function_within'(max(X), Side, Value) :- '$function_within'(min(X), Side, Value).
'$function_within'(card(X), Side, Value) :- ( Side == least -> Value = 1 ; fd_size(X, Value) ).
'$function_within'(-A, Side, Value) :- '$opposite_side'(Side, Other), '$term_within'(A, Other, X), '$bound_negation'(X, Value).
'$function_within'(A + B, Side, Value) :- '$term_within'(A, Side, X), '$term_within'(B, Side, Y), '$bound_sum'(X, Y, Value).
'$function_within'(A - B, Side, Value) :- '$function_within'(A + -(B), Side, Value).
'$function_within'(A * B, Side, Value) :-
    findall(Product, ( '$corner'(A, B, X, Y), Product is X*Y ), Corners),
    '$extreme_corner'(Side, Corners, Value).
'$function_within'('/>'(A, B), Side, Value) :- '$function_within'(-('/<'(-(A), B)), Side, Value).
'$function_within'('/<'(A, B), Side, Value) :-
    '$term_within'(B, least, Least),
    integer(Least),
    Least > 0,
    findall(Quotient, ( '$corner'(A, B, X, Y), Quotient is X div Y ), Corners),
    '$extreme_corner'(Side, Corners, Value).
'$function_within'(A mod B, _, Value) :- '$term_value'(A, X), '$term_value'(B, Y), Value is X mod Y.
'$function_within'(A rem B, _, Value) :- '$term_value'(A, X), '$term_value'(B, Y), Value is X rem Y.

'$corner'(A, B, X, Y) :-
    member(SideA-SideB, [least-least, least-most, most-least, most-most]),
    '$term_within'(A, SideA, X),
    '$term_within'(B, SideB, Y),
    integer(X),
    integer(Y).

'$extreme_corner'(Side, [A, B, C, D], Value) :- ( Side == least -> min_list([A, B, C, D], Value) ; max_list([A, B, C, D], Value) ).
