% What SICStus Prolog's library(sets) and library(ordsets) have beyond SWI-Prolog's lists and ordered sets.

add_element(X, Set, Bigger) :- ( memberchk(X, Set) -> Bigger = Set ; Bigger = [X|Set] ).

del_element(X, Set, Smaller) :- delete(Set, X, Smaller).

disjoint(A, B) :- \+ intersect(A, B).

intersect(A, B) :- member(X, A), memberchk(X, B), !.

seteq(A, B) :- subset(A, B), subset(B, A).

symdiff(A, B, Difference) :- subtract(A, B, OnlyA), subtract(B, A, OnlyB), append(OnlyA, OnlyB, Difference).

union(Sets, Union) :- append(Sets, All), list_to_set(All, Union).

intersection([Set|Sets], Common) :- foldl(intersection, Sets, Set, Common).

setproduct(A, B, Pairs) :- map_product('$pair', A, B, Pairs).

ord_setproduct(A, B, Pairs) :- setproduct(A, B, Pairs).

'$pair'(X, Y, X-Y).

power_set([], [[]]).
power_set([X|Xs], Sets) :- power_set(Xs, Without), maplist(cons(X), Without, With), append(With, Without, Sets).
