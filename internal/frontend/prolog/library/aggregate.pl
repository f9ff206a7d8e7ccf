% Counts, sums and extremes over the solutions of a goal.

aggregate_all(Spec, Goal, Result) :-
    (   Spec == count
    ->  duplicate_term(count(0), Counter),
        (   call(Goal), arg(1, Counter, Before), Now is Before + 1, nb_setarg(1, Counter, Now), fail
        ;   arg(1, Counter, Result)
        )
    ;   '$aggregated'(Spec, Template), findall(Template, Goal, Found), '$aggregate'(Spec, Found, Result)
    ).
aggregate_all(Spec, Discriminator, Goal, Result) :-
    '$aggregated'(Spec, Template),
    findall(Discriminator-Template, Goal, Pairs), sort(Pairs, Distinct), pairs_values(Distinct, Found),
    '$aggregate'(Spec, Found, Result).

aggregate(Spec, Goal, Result) :- '$aggregated'(Spec, Template), bagof(Template, Goal, Found), '$aggregate'(Spec, Found, Result).
aggregate(Spec, Discriminator, Goal, Result) :-
    '$aggregated'(Spec, Template),
    setof(Discriminator-Template, Goal, Pairs), pairs_values(Pairs, Found),
    '$aggregate'(Spec, Found, Result).

% What to collect from each solution. Any other compound holds several specifications.
'$aggregated'(Spec, Template) :-
    must_be(callable, Spec),
    (   Spec == count -> Template = 1
    ;   ( Spec = count(Template) ; Spec = sum(Template) ; Spec = bag(Template) ; Spec = set(Template) ) -> true
    ;   ( Spec = max(Template) ; Spec = min(Template) ) -> true
    ;   ( Spec = max(Value, Witness) ; Spec = min(Value, Witness) ) -> Template = Value-Witness
    ;   compound(Spec) -> Spec =.. [_|Specs], maplist('$aggregated', Specs, Template)
    ;   domain_error(aggregate_specification, Spec)
    ).

'$aggregate'(count, Found, Count) :- !, length(Found, Count).
'$aggregate'(count(_), Found, Count) :- !, length(Found, Count).
'$aggregate'(sum(_), Found, Sum) :- !, sum_list(Found, Sum).
'$aggregate'(bag(_), Found, Bag) :- !, Bag = Found.
'$aggregate'(set(_), Found, Set) :- !, sort(Found, Set).
'$aggregate'(max(_), Found, Max) :- !, pairs_keys(Pairs, Found), !, '$first_by'(@>=, Pairs, Max-_).
'$aggregate'(min(_), Found, Min) :- !, pairs_keys(Pairs, Found), !, '$first_by'(@=<, Pairs, Min-_).
'$aggregate'(max(_, _), Found, Result) :- !, '$first_by'(@>=, Found, Max-Witness), Result = max(Max, Witness).
'$aggregate'(min(_, _), Found, Result) :- !, '$first_by'(@=<, Found, Min-Witness), Result = min(Min, Witness).
'$aggregate'(Spec, Found, Result) :-
    Spec =.. [Name|Specs],
    '$columns'(Specs, Found, Columns),
    maplist('$aggregate', Specs, Columns, Results),
    Result =.. [Name|Results].

% Keys are compared as numbers if they all are expressions, and otherwise as terms.
'$first_by'(Order, Pairs, First) :-
    (   catch(maplist('$evaluate_key', Pairs, Keyed), error(type_error(_, _), _), fail) -> true ; Keyed = Pairs ),
    sort(1, Order, Keyed, [Found|_]),
    First = Found.

'$evaluate_key'(Key-Value, Number-Value) :- Number is Key.

foreach(Generator, Goal) :-
    term_variables(Generator, Own), term_variables(Own-Goal, All), append(Own, Shared, All),
    findall(Own, Generator, Instances),
    maplist('$call_instance'(Shared, Own-Goal), Instances).

'$call_instance'(Shared, Template, Instance) :- '$copy_lambda'(Shared, Template, Instance-Goal), call(Goal).
