% Picking among the solutions of a goal.

call_nth(Goal, Nth) :-
    (   var(Nth) -> true ; must_be(nonneg, Nth), Nth > 0 ),
    duplicate_term(count(0), Counter),
    call(Goal),
    arg(1, Counter, Before), Now is Before + 1, nb_setarg(1, Counter, Now),
    (   var(Nth) -> Nth = Now ; Nth =:= Now -> ! ).

limit(Count, Goal) :-
    (   ( Count == infinite ; Count == inf ) -> call(Goal)
    ;   Count > 0, call_nth(Goal, Nth), ( Nth >= Count -> ! ; true )
    ).

offset(Count, Goal) :- must_be(nonneg, Count), call_nth(Goal, Nth), Nth > Count.

distinct(Goal) :- distinct(Goal, Goal).
distinct(Witness, Goal) :- '$new_set'(Seen), call(Goal), '$add_variant'(Seen, Witness).

order_by(Specs, Goal) :-
    must_be(list, Specs),
    term_variables(Goal, Variables),
    findall(Specs-Variables, Goal, Found),
    length(Specs, Count), '$order_from'(Count, Specs, Found, Ordered),
    member(_-Variables, Ordered).

% Stable sorts, from the last key to the first.
'$order_from'(0, _, Found, Found) :- !.
'$order_from'(N, Specs, Found, Ordered) :-
    nth1(N, Specs, Spec),
    (   nonvar(Spec), memberchk(Spec-Order, [asc(_)-(@=<), desc(_)-(@>=)]) -> true ; domain_error(order_specifier, Spec) ),
    map_list_to_pairs('$nth_key'(N), Found, Keyed), sort(1, Order, Keyed, Sorted), pairs_values(Sorted, Next),
    Before is N - 1, '$order_from'(Before, Specs, Next, Ordered).

'$nth_key'(N, Keys-_, Key) :- nth1(N, Keys, Key).

group_by(By, Template, Goal, Bag) :-
    term_variables(By-Template, Kept), term_variables(Kept-Goal, All), append(Kept, Hidden, All),
    bagof(Template, Hidden^Goal, Bag).
