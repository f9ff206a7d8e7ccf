% Higher-order list predicates. Each helper takes the list first, where indexing finds it.

maplist(Goal, As) :- '$map'(As, Goal).
maplist(Goal, As, Bs) :- '$map'(As, Bs, Goal).
maplist(Goal, As, Bs, Cs) :- '$map'(As, Bs, Cs, Goal).
maplist(Goal, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es) :- '$map'(As, Bs, Cs, Ds, Es, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- '$map'(As, Bs, Cs, Ds, Es, Fs, Goal).

'$map'([], _).
'$map'([A|As], Goal) :- call(Goal, A), '$map'(As, Goal).
'$map'([], [], _).
'$map'([A|As], [B|Bs], Goal) :- call(Goal, A, B), '$map'(As, Bs, Goal).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), '$map'(As, Bs, Cs, Goal).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :- call(Goal, A, B, C, D), '$map'(As, Bs, Cs, Ds, Goal).
'$map'([], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :- call(Goal, A, B, C, D, E), '$map'(As, Bs, Cs, Ds, Es, Goal).
'$map'([], [], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :- call(Goal, A, B, C, D, E, F), '$map'(As, Bs, Cs, Ds, Es, Fs, Goal).

foldl(Goal, As, Start, End) :- '$fold'(As, Goal, Start, End).
foldl(Goal, As, Bs, Start, End) :- '$fold'(As, Bs, Goal, Start, End).
foldl(Goal, As, Bs, Cs, Start, End) :- '$fold'(As, Bs, Cs, Goal, Start, End).
foldl(Goal, As, Bs, Cs, Ds, Start, End) :- '$fold'(As, Bs, Cs, Ds, Goal, Start, End).

'$fold'([], _, End, End).
'$fold'([A|As], Goal, Start, End) :- call(Goal, A, Start, Next), '$fold'(As, Goal, Next, End).
'$fold'([], [], _, End, End).
'$fold'([A|As], [B|Bs], Goal, Start, End) :- call(Goal, A, B, Start, Next), '$fold'(As, Bs, Goal, Next, End).
'$fold'([], [], [], _, End, End).
'$fold'([A|As], [B|Bs], [C|Cs], Goal, Start, End) :- call(Goal, A, B, C, Start, Next), '$fold'(As, Bs, Cs, Goal, Next, End).
'$fold'([], [], [], [], _, End, End).
'$fold'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, Start, End) :-
    call(Goal, A, B, C, D, Start, Next), '$fold'(As, Bs, Cs, Ds, Goal, Next, End).

scanl(Goal, As, Start, [Start|Values]) :- foldl('$scan'(Goal), As, Values, Start, _).
scanl(Goal, As, Bs, Start, [Start|Values]) :- foldl('$scan'(Goal), As, Bs, Values, Start, _).
scanl(Goal, As, Bs, Cs, Start, [Start|Values]) :- foldl('$scan'(Goal), As, Bs, Cs, Values, Start, _).

'$scan'(Goal, A, Next, Value, Next) :- call(Goal, A, Value, Next).
'$scan'(Goal, A, B, Next, Value, Next) :- call(Goal, A, B, Value, Next).
'$scan'(Goal, A, B, C, Next, Value, Next) :- call(Goal, A, B, C, Value, Next).

convlist(Goal, As, Bs) :- '$convert'(As, Goal, Bs).

'$convert'([], _, []).
'$convert'([A|As], Goal, Converted) :- ( call(Goal, A, B) -> Converted = [B|Bs] ; Converted = Bs ), '$convert'(As, Goal, Bs).

include(Test, List, Passed) :- '$partition'(List, Test, Passed, _).
exclude(Test, List, Failed) :- '$partition'(List, Test, _, Failed).
partition(Test, List, Passed, Failed) :- '$partition'(List, Test, Passed, Failed).
partition(Compare, List, Less, Equal, Greater) :- '$partition'(List, Compare, Less, Equal, Greater).

'$partition'([], _, [], []).
'$partition'([Item|Items], Test, Passed, Failed) :-
    (   call(Test, Item)
    ->  Passed = [Item|Rest], '$partition'(Items, Test, Rest, Failed)
    ;   Failed = [Item|Rest], '$partition'(Items, Test, Passed, Rest)
    ).
'$partition'([], _, [], [], []).
'$partition'([Item|Items], Compare, Less, Equal, Greater) :-
    call(Compare, Item, Order),
    (   Order == (<) -> Less = [Item|Rest], '$partition'(Items, Compare, Rest, Equal, Greater)
    ;   Order == (=) -> Equal = [Item|Rest], '$partition'(Items, Compare, Less, Rest, Greater)
    ;   must_be(oneof([<, =, >]), Order), Greater = [Item|Rest], '$partition'(Items, Compare, Less, Equal, Rest)
    ).
