% All-solutions predicates, on top of findall/3.

findall(Template, Goal, List, Tail) :-
    findall(Template, Goal, Found),
    append(Found, Tail, List).

% Seen is seen(Count, ReversedChunk).
findnsols(Count, Template, Goal, Chunk) :-
    must_be(nonneg, Count),
    duplicate_term(seen(0, []), Seen),
    (   Count > 0,
        call(Goal),
        arg(1, Seen, Before), Now is Before + 1, nb_setarg(1, Seen, Now),
        '$push_lasting'(2, Seen, Template),
        Now mod Count =:= 0
    ;   true
    ),
    arg(2, Seen, Reversed), nb_setarg(2, Seen, []),
    (   Reversed == [] -> arg(1, Seen, 0) ; true ),
    reverse(Reversed, Chunk).
findnsols(Count, Template, Goal, Chunk, Tail) :- findnsols(Count, Template, Goal, Found), append(Found, Tail, Chunk).

setof(Template, Goal, Set) :-
    bagof(Template, Goal, Bag),
    sort(Bag, Set).

bagof(Template, Quantified, Bag) :-
    '$strip_quantifiers'(Quantified, Goal, Template, Bound),
    term_variables(Bound, BoundVars),
    term_variables(BoundVars-Goal, AllVars),
    append(BoundVars, Free, AllVars),
    (   Free == []
    ->  findall(Template, Goal, Found), Found \== [], Bag = Found
    ;   findall(Free-Template, Goal, Pairs), keysort(Pairs, Sorted), '$next_group'(Sorted, Free, Bag)
    ).

'$strip_quantifiers'(Quantified, Goal, Bound0, Bound) :-
    (   nonvar(Quantified), Quantified = Vars ^ Inner
    ->  '$strip_quantifiers'(Inner, Goal, Vars-Bound0, Bound)
    ;   nonvar(Quantified), Quantified = Module : Inner
    ->  Goal = Module : Plain, '$strip_quantifiers'(Inner, Plain, Bound0, Bound)
    ;   Goal = Quantified, Bound = Bound0
    ).

'$next_group'([Key-Value|Pairs], Free, Bag) :-
    '$same_key'(Pairs, Key, Values, Rest),
    (   Rest == [] -> Free-Bag = Key-[Value|Values]
    ;   Free-Bag = Key-[Value|Values]
    ;   '$next_group'(Rest, Free, Bag)
    ).

% Keys that are variants of each other belong together. Ground ones are neighbours.
'$same_key'([], _, [], []).
'$same_key'([Other-Value|Pairs], Key, Values, Rest) :-
    (   ( Other == Key ; Other =@= Key ) -> Other = Key, Values = [Value|More], '$same_key'(Pairs, Key, More, Rest)
    ;   ground(Key) -> Values = [], Rest = [Other-Value|Pairs]
    ;   Rest = [Other-Value|More], '$same_key'(Pairs, Key, Values, More)
    ).

