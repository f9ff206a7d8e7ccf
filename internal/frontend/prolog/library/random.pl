% Random numbers. They depend on the run's seed alone, so that a run can be repeated.

set_random(Option) :- ( Option = seed(Seed), Seed \== random -> '$seed_random'(Seed) ; true ).

setrand(Seed) :- must_be(ground, Seed), '$seed_random'(Seed).

% The state is a new seed.
getrand(Seed) :- Seed is random(1 << 62), '$seed_random'(Seed).

random(X) :- X is random_float.
random(Low, High, X) :-
    (   integer(Low), integer(High) -> Low < High, X is Low + random(High - Low)
    ;   X is Low + random_float * (High - Low)
    ).

random_between(Low, High, X) :- must_be(integer, Low), must_be(integer, High), Above is High + 1, random(Low, Above, X).

maybe :- maybe(0.5).
maybe(Probability) :- random_float < Probability.
maybe(K, N) :- random(N) < K.

random_member(Item, List) :- random_select(Item, List, _).

random_select(Item, List, Rest) :-
    (   is_list(List) -> length(List, Size) ; must_be(list, Rest), length([_|Rest], Size) ),
    random(0, Size, Index), nth0(Index, List, Item, Rest).

random_permutation(List, Permuted) :-
    (   is_list(List) -> '$shuffle'(List, Permuted) ; must_be(list, Permuted), '$shuffle'(Permuted, List) ).

'$shuffle'(List, Shuffled) :- map_list_to_pairs('$random_key', List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Shuffled).

'$random_key'(_, Key) :- Key is random_float.

random_subseq([], [], []).
random_subseq([Item|Items], Picked, Rest) :-
    (   maybe -> Picked = [Item|More], random_subseq(Items, More, Rest)
    ;   Rest = [Item|More], random_subseq(Items, Picked, More)
    ).

random_numlist(Probability, Low, High, Numbers) :- findall(N, ( between(Low, High, N), maybe(Probability) ), Numbers).

% Each number in turn is taken with the probability that leaves all sets equally likely.
randset(Count, Max, Set) :- must_be(nonneg, Count), Count =< Max, '$pick'(Count, Max, [], Set).

'$pick'(Count, N, Later, Set) :-
    Before is N - 1,
    (   Count =:= 0 -> Set = Later
    ;   maybe(Count, N) -> Left is Count - 1, '$pick'(Left, Before, [N|Later], Set)
    ;   '$pick'(Count, Before, Later, Set)
    ).

randseq(Count, Max, List) :- randset(Count, Max, Set), '$shuffle'(Set, List).
