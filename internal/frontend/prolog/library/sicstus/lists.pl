% What SICStus Prolog's library(lists) has beyond SWI-Prolog's, or has otherwise.

append(Prefix, Tail1, List1, Tail2, List2) :-
    (   nonvar(List2), var(List1)
    ->  append(Prefix, Tail2, List2), append(Prefix, Tail1, List1)
    ;   append(Prefix, Tail1, List1), append(Prefix, Tail2, List2)
    ).

correspond(X, [X|_], [Y|_], Y).
correspond(X, [_|Xs], [_|Ys], Y) :- correspond(X, Xs, Ys, Y).

delete([], _, _, []).
delete([X|Xs], Unwanted, Count, Rest) :-
    (   Count =< 0 -> Rest = [X|Xs]
    ;   X \= Unwanted -> Rest = [X|Others], delete(Xs, Unwanted, Count, Others)
    ;   Fewer is Count-1, delete(Xs, Unwanted, Fewer, Rest)
    ).

keys_and_values(Pairs, Keys, Values) :- pairs_keys_values(Pairs, Keys, Values).

nth(N, List, X) :- nth1(N, List, X).

nth(N, List, X, Rest) :- nth1(N, List, X, Rest).

nonmember(X, List) :- \+ memberchk(X, List).

non_member(X, List) :- maplist(dif(X), List).

no_doubles([]).
no_doubles([X|Xs]) :- non_member(X, Xs), no_doubles(Xs).

one_longer([_|Xs], Ys) :- same_length(Xs, Ys).

shorter_list([], [_|_]).
shorter_list([_|Xs], [_|Ys]) :- shorter_list(Xs, Ys).

same_length(Xs, Ys, Length) :-
    ( is_list(Ys) -> length(Ys, Length), length(Xs, Length) ; length(Xs, Length), length(Ys, Length) ).

perm([], []).
perm([X|Xs], Permuted) :- perm(Xs, Others), select(X, Permuted, Others).

perm2(A, B, A, B).
perm2(A, B, B, A).

remove_dups(List, Set) :- list_to_set(List, Set).

remove_duplicates(List, Set) :- list_to_set(List, Set).

rev(List, Reversed) :- reverse(List, Reversed).

selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

substitute(_, [], _, []).
substitute(Old, [X|Xs], New, [Y|Ys]) :-
    ( X == Old -> Y = New ; Y = X ),
    substitute(Old, Xs, New, Ys).

subseq0(List, List).
subseq0(List, Shorter) :- subseq1(List, Shorter).

subseq1([_|Xs], Shorter) :- subseq0(Xs, Shorter).
subseq1([X|Xs], [X|Shorter]) :- subseq1(Xs, Shorter).

cons(Head, Tail, [Head|Tail]).

last(Fore, Last, List) :- append(Fore, [Last], List).

head([Head|_], Head).

tail([_|Tail], Tail).

prefix(List, Prefix) :- append(Prefix, _, List).

proper_prefix(List, Prefix) :- append(Prefix, [_|_], List).

suffix(List, Suffix) :- append(_, Suffix, List).

proper_suffix([_|List], Suffix) :- suffix(List, Suffix).

segment(List, [X|Xs]) :- suffix(List, [X|Rest]), prefix(Rest, Xs).
segment(_, []).

proper_segment(List, Segment) :- segment(List, Segment), \+ same_length(List, Segment).

append_length(Prefix, Suffix, List, Length) :-
    (   integer(Length)
    ->  length(Prefix, Length), append(Prefix, Suffix, List)
    ;   append(Prefix, Suffix, List), length(Prefix, Length)
    ).

append_length(Suffix, List, Length) :- append_length(_, Suffix, List, Length).

prefix_length(List, Prefix, Length) :- append_length(Prefix, _, List, Length).

proper_prefix_length(List, Prefix, Length) :- append_length(Prefix, [_|_], List, Length).

suffix_length(List, Suffix, Length) :-
    (   integer(Length)
    ->  length(Suffix, Length), once(suffix(List, Suffix))
    ;   suffix(List, Suffix), length(Suffix, Length)
    ).

proper_suffix_length([_|List], Suffix, Length) :- suffix_length(List, Suffix, Length).

sublist(Whole, Part, Before) :- sublist(Whole, Part, Before, _, _).

sublist(Whole, Part, Before, Length) :- sublist(Whole, Part, Before, Length, _).

sublist(Whole, Part, Before, Length, After) :-
    append_length(Rest, Whole, Before),
    append_length(Part, End, Rest, Length),
    length(End, After).

rotate_list(List, Rotated) :- rotate_list(1, List, Rotated).

rotate_list(Amount, List, Rotated) :-
    (   Amount >= 0
    ->  append_length(Front, Back, List, Amount), append(Back, Front, Rotated)
    ;   Other is -Amount, same_length(List, Rotated), rotate_list(Other, Rotated, List)
    ).

scanlist(Goal, Xs, Start, End) :- foldl(Goal, Xs, Start, End).

scanlist(Goal, Xs, Ys, Start, End) :- foldl(Goal, Xs, Ys, Start, End).

scanlist(Goal, Xs, Ys, Zs, Start, End) :- foldl(Goal, Xs, Ys, Zs, Start, End).

cumlist(Goal, Xs, Start, Values) :- foldl('$cumulate'(Goal), Xs, Values, Start, _).

cumlist(Goal, Xs, Ys, Start, Values) :- maplist('$apply_to'(Goal), Xs, Goals), foldl('$cumulate', Goals, Ys, Values, Start, _).

cumlist(Goal, Xs, Ys, Zs, Start, Values) :- '$apply_to_pairs'(Goal, Xs, Ys, Goals), cumlist(call, Goals, Zs, Start, Values).

'$cumulate'(Goal, X, After, Before, After) :- call(Goal, X, Before, After).

'$apply_to'(Goal, X, call(Goal, X)).

map_product(Goal, Xs, Ys, Products) :-
    maplist('$product_row'(Goal, Ys), Xs, Rows),
    append(Rows, Products).

'$product_row'(Goal, Ys, X, Row) :- maplist(call(Goal, X), Ys, Row).

some(Goal, Xs) :- member(X, Xs), call(Goal, X).

some(Goal, Xs, Ys) :- correspond(X, Xs, Ys, Y), call(Goal, X, Y).

some(Goal, [X|Xs], [Y|Ys], [Z|Zs]) :- ( call(Goal, X, Y, Z) ; some(Goal, Xs, Ys, Zs) ).

somechk(Goal, Xs) :- some(Goal, Xs), !.

somechk(Goal, Xs, Ys) :- some(Goal, Xs, Ys), !.

somechk(Goal, Xs, Ys, Zs) :- some(Goal, Xs, Ys, Zs), !.

include(Goal, Xs, Ys, Kept) :- maplist('$apply_to'(Goal), Xs, Goals), '$sift'(Xs, Goals, Ys, Kept, _).

include(Goal, Xs, Ys, Zs, Kept) :- '$apply_to_pairs'(Goal, Xs, Ys, Goals), '$sift'(Xs, Goals, Zs, Kept, _).

exclude(Goal, Xs, Ys, Left) :- maplist('$apply_to'(Goal), Xs, Goals), '$sift'(Xs, Goals, Ys, _, Left).

exclude(Goal, Xs, Ys, Zs, Left) :- '$apply_to_pairs'(Goal, Xs, Ys, Goals), '$sift'(Xs, Goals, Zs, _, Left).

'$apply_to_pairs'(Goal, Xs, Ys, Goals) :- maplist('$apply_to'(Goal), Xs, Partial), maplist('$apply_to', Partial, Ys, Goals).

'$sift'([], [], [], [], []).
'$sift'([X|Xs], [Goal|Goals], [Y|Ys], Kept, Left) :-
    (   call(Goal, Y)
    ->  Kept = [X|Others], '$sift'(Xs, Goals, Ys, Others, Left)
    ;   Left = [X|Others], '$sift'(Xs, Goals, Ys, Kept, Others)
    ).

group(Goal, List, Front, Back) :-
    (   List = [X|Xs], call(Goal, X)
    ->  Front = [X|Others], group(Goal, Xs, Others, Back)
    ;   Front = [], Back = List
    ).

group(Goal, Pivot, List, Front, Back) :- group(call(Goal, Pivot), List, Front, Back).

group(_, [], []).
group(Goal, [X|Xs], [[X|Front]|Groups]) :- group(Goal, X, Xs, Front, Back), group(Goal, Back, Groups).

ordered(List) :- ordered(@=<, List).

ordered(Order, List) :- increasing_prefix(Order, List, _, []).

increasing_prefix(List, Prefix, Rest) :- increasing_prefix(@=<, List, Prefix, Rest).

increasing_prefix(Order, List, Prefix, Rest) :-
    (   List = [X, Y|Ys], call(Order, X, Y)
    ->  Prefix = [X|Others], increasing_prefix(Order, [Y|Ys], Others, Rest)
    ;   List = [X|Xs]
    ->  Prefix = [X], Rest = Xs
    ;   Prefix = [], Rest = []
    ).

decreasing_prefix(List, Prefix, Rest) :- decreasing_prefix(@=<, List, Prefix, Rest).

decreasing_prefix(Order, List, Prefix, Rest) :- increasing_prefix('$converse'(Order), List, Prefix, Rest).

'$converse'(Order, X, Y) :- call(Order, Y, X).

select_min(Least, List, Rest) :- select_min(@=<, Least, List, Rest).

select_min(Order, Least, [X|Xs], Rest) :-
    foldl('$lesser'(Order), Xs, X, Least),
    once(( select(Same, [X|Xs], Rest), Same == Least )).

select_max(Greatest, List, Rest) :- select_max(@=<, Greatest, List, Rest).

select_max(Order, Greatest, List, Rest) :- select_min('$converse'(Order), Greatest, List, Rest).

'$lesser'(Order, X, SoFar, Least) :- ( call(Order, SoFar, X) -> Least = SoFar ; Least = X ).

clumps(Items, Clumps) :- group(==, Items, Clumps).

keyclumps(Pairs, Clumps) :- group('$same_key', Pairs, Clumps).

'$same_key'(A-_, B-_) :- A == B.

keyclumped(Pairs, Groups) :- group_pairs_by_key(Pairs, Groups).
