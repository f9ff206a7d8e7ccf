% The common list predicates. Each calls the library's own, whatever a program redefines.
% Some have a shortcut in lists_native.go.

append([], List, List).
append([Item|Front], Back, [Item|List]) :- append(Front, Back, List).

append([], []).
append([Part|Parts], List) :- append(Part, Rest, List), append(Parts, Rest).

% Looking one item ahead leaves no choice point at the last one.
member(Item, [First|Rest]) :- '$member'(Rest, First, Item).

'$member'(_, Item, Item).
'$member'([Next|Rest], _, Item) :- '$member'(Rest, Next, Item).

memberchk(Item, List) :-
    '$find_member'(Item, List, [First|Rest]),
    (   Item = First -> true ; memberchk(Item, Rest) ).

nth0(Index, List, Item) :- '$nth'(Index, 0, List, Item).
nth0(Index, List, Item, Rest) :-
    (   var(Index) -> true ; length(Front, Index) ),
    '$take_out'(Front, List, Item, Rest),
    length(Front, Index).

nth1(Index, List, Item) :- '$nth'(Index, 1, List, Item).
nth1(Index, List, Item, Rest) :-
    (   var(Index) -> true ; succ(Before, Index) ),
    nth0(Before, List, Item, Rest),
    succ(Before, Index).

'$nth'(Index, Base, List, Item) :-
    (   integer(Index), Index >= Base
    ->  Skip is Index - Base, '$skip'(Skip, List, Item)
    ;   var(Index)
    ->  List = [First|Rest], '$each_nth'(Rest, First, Base, Index, Item)
    ;   must_be(integer, Index), fail
    ).

'$take_out'([], [Item|Rest], Item, Rest).
'$take_out'([Other|Front], [Other|List], Item, [Other|Rest]) :- '$take_out'(Front, List, Item, Rest).

'$skip'(Count, [First|Rest], Item) :-
    (   Count =:= 0 -> Item = First
    ;   Left is Count - 1, '$skip'(Left, Rest, Item)
    ).

'$each_nth'(_, Item, Index, Index, Item).
'$each_nth'([Next|Rest], _, At, Index, Item) :- After is At + 1, '$each_nth'(Rest, Next, After, Index, Item).

last([First|Rest], Last) :- '$last'(Rest, First, Last).

'$last'([], Last, Last).
'$last'([Next|Rest], _, Last) :- '$last'(Rest, Next, Last).

same_length([], []).
same_length([_|As], [_|Bs]) :- same_length(As, Bs).

reverse(List, Reversed) :- '$reverse'(List, [], Reversed, Reversed).

% The last argument ends the search when only the reversed list is given.
'$reverse'([], Reversed, Reversed, []).
'$reverse'([Item|Items], SoFar, Reversed, [_|Bound]) :- '$reverse'(Items, [Item|SoFar], Reversed, Bound).

select(Item, [Item|Rest], Rest).
select(Item, [Other|List], [Other|Rest]) :- select(Item, List, Rest).

select(Old, [Old|Rest], New, [New|Rest]).
select(Old, [Other|Olds], New, [Other|News]) :- select(Old, Olds, New, News).

selectchk(Item, List, Rest) :- select(Item, List, Rest), !.

permutation(List, Permuted) :- same_length(List, Permuted), '$permute'(Permuted, List).

'$permute'([], []).
'$permute'([Item|Items], List) :- select(Item, List, Rest), '$permute'(Items, Rest).

nextto(A, B, [A, B|_]).
nextto(A, B, [_|List]) :- nextto(A, B, List).

delete([], _, []).
delete([Item|Items], Unwanted, Kept) :-
    (   Item \= Unwanted -> Kept = [Item|Rest] ; Kept = Rest ),
    delete(Items, Unwanted, Rest).

subtract([], _, []).
subtract([Item|Items], Unwanted, Kept) :-
    (   memberchk(Item, Unwanted) -> Kept = Rest ; Kept = [Item|Rest] ),
    subtract(Items, Unwanted, Rest).

intersection([], _, []).
intersection([Item|Items], Others, Common) :-
    (   memberchk(Item, Others) -> Common = [Item|Rest] ; Common = Rest ),
    intersection(Items, Others, Rest).

union(As, Bs, Union) :- subtract(As, Bs, OnlyAs), append(OnlyAs, Bs, Union).

list_to_set(List, Set) :-
    length(List, Length),
    findall(Position, between(1, Length, Position), Positions),
    pairs_keys_values(Numbered, List, Positions),
    sort(1, @<, Numbered, Distinct),
    sort(2, @<, Distinct, InOrder),
    pairs_keys(InOrder, Set).

numlist(Low, High, Numbers) :- must_be(integer, Low), must_be(integer, High), Low =< High, '$count_down'(High, Low, [], Numbers).

'$count_down'(N, Low, Later, Numbers) :-
    (   N < Low -> Numbers = Later
    ;   Before is N - 1, '$count_down'(Before, Low, [N|Later], Numbers)
    ).

sum_list(Numbers, Sum) :- '$combine'(Numbers, +, 0, Sum).
sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).
max_list([First|Rest], Max) :- '$combine'(Rest, max, First, Max).
min_list([First|Rest], Min) :- '$combine'(Rest, min, First, Min).

'$combine'([], _, Result, Result).
'$combine'([N|Ns], Function, SoFar, Result) :-
    (   Function == (+) -> Next is SoFar + N
    ;   Function == max -> Next is max(SoFar, N)
    ;   Next is min(SoFar, N)
    ),
    '$combine'(Ns, Function, Next, Result).

max_member(Max, List) :- sort(0, @>=, List, [Max|_]).
min_member(Min, List) :- msort(List, [Min|_]).

max_member(Order, Max, [First|Rest]) :- foldl('$later'(Order), Rest, First, Max).
min_member(Order, Min, [First|Rest]) :- foldl('$earlier'(Order), Rest, First, Min).

'$later'(Order, Item, Best, Max) :- ( call(Order, Item, Best) -> Max = Best ; Max = Item ).

'$earlier'(Order, Item, Best, Min) :- ( call(Order, Best, Item) -> Min = Best ; Min = Item ).

prefix(Part, Whole) :- append(Part, _, Whole).

proper_length(List, Length) :- is_list(List), length(List, Length).

selectchk(Old, Olds, New, News) :- select(Old, Olds, New, News), !.

subset([], _).
subset([Item|Items], Set) :- memberchk(Item, Set), subset(Items, Set).

is_set(List) :- is_list(List), sort(List, Sorted), same_length(List, Sorted).

subseq([], [], []).
subseq([Item|Items], Picked, [Item|Rest]) :- subseq(Items, Picked, Rest).
subseq([Item|Items], [Item|Picked], Rest) :- subseq(Items, Picked, Rest).

clumped([], []).
clumped([Item|Items], [Item-Count|Pairs]) :- '$run_length'(Items, Item, 1, Count, Rest), clumped(Rest, Pairs).

'$run_length'(Items, Item, SoFar, Count, Rest) :-
    (   Items = [Next|Others], Next == Item -> More is SoFar + 1, '$run_length'(Others, Item, More, Count, Rest)
    ;   Count = SoFar, Rest = Items
    ).

transpose([], []).
transpose([First|Rows], Columns) :- '$columns'(First, [First|Rows], Columns).

'$columns'([], Rows, []) :- maplist(=([]), Rows).
'$columns'([_|Left], Rows, [Column|Columns]) :-
    '$heads_and_tails'(Rows, Column, Tails),
    '$columns'(Left, Tails, Columns).

'$heads_and_tails'([], [], []).
'$heads_and_tails'([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :- '$heads_and_tails'(Rows, Heads, Tails).

% predsort/3 is a merge sort that drops what Order calls =.
predsort(Order, List, Sorted) :-
    (   List = [_, _|_]
    ->  length(List, Length), Half is Length // 2, length(Front, Half), append(Front, Back, List),
        predsort(Order, Front, As), predsort(Order, Back, Bs),
        '$merge'(As, Bs, Order, Sorted)
    ;   Sorted = List
    ).

'$merge'([], Bs, _, Bs) :- !.
'$merge'(As, [], _, As) :- !.
'$merge'([A|As], [B|Bs], Order, Merged) :-
    call(Order, Delta, A, B),
    !,
    (   Delta == (<) -> Merged = [A|Rest], '$merge'(As, [B|Bs], Order, Rest)
    ;   Delta == (>) -> Merged = [B|Rest], '$merge'([A|As], Bs, Order, Rest)
    ;   Delta == (=), '$merge'([A|As], Bs, Order, Merged)
    ).
