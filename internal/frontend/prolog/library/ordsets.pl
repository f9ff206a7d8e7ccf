% Sets as lists in the standard order of terms, without duplicates.

list_to_ord_set(List, Set) :- sort(List, Set).

is_ordset(Term) :- is_list(Term), sort(Term, Sorted), Sorted == Term.

ord_empty([]).

ord_memberchk(Item, [First|Rest]) :- ( Item @> First -> ord_memberchk(Item, Rest) ; Item == First ).

ord_member(Item, Set) :- ord_memberchk(Item, Set).

ord_nonmember(Item, Set) :- \+ ord_memberchk(Item, Set).

ord_add_element(Set, Item, Larger) :- ord_union(Set, [Item], Larger).

ord_insert(Set, Item, Larger) :- ord_union(Set, [Item], Larger).

ord_del_element(Set, Item, Smaller) :- ord_subtract(Set, [Item], Smaller).

ord_selectchk(Item, Set, Rest) :- ord_memberchk(Item, Set), ord_subtract(Set, [Item], Rest).

ord_union(Sets, Union) :- append(Sets, Items), sort(Items, Union).
ord_union(As, Bs, Union) :- '$merge_sets'(As, Bs, keep(true, true, true), Union).
ord_union(As, Bs, Union, New) :- ord_union(As, Bs, Union), ord_subtract(Bs, As, New).

ord_intersection([], []).
ord_intersection([First|Sets], Common) :- foldl(ord_intersection, Sets, First, Common).
ord_intersection(As, Bs, Common) :- '$merge_sets'(As, Bs, keep(false, true, false), Common).
ord_intersection(As, Bs, Common, OnlyBs) :- ord_intersection(As, Bs, Common), ord_subtract(Bs, As, OnlyBs).

ord_subtract(As, Bs, OnlyAs) :- '$merge_sets'(As, Bs, keep(true, false, false), OnlyAs).

ord_symdiff(As, Bs, Either) :- '$merge_sets'(As, Bs, keep(true, false, true), Either).

ord_intersect(As, Bs) :- ord_intersection(As, Bs, Common), Common \== [].
ord_intersect(As, Bs, Common) :- ord_intersection(As, Bs, Common).

ord_disjoint(As, Bs) :- \+ ord_intersect(As, Bs).

ord_subset(Part, Whole) :- ord_subtract(Part, Whole, Missing), Missing == [].

ord_seteq(As, Bs) :- As == Bs.

% keep(OnlyFirst, Both, OnlySecond) says which items go into the result.
'$merge_sets'([], Bs, keep(_, _, Keep), Set) :- !, ( Keep == true -> Set = Bs ; Set = [] ).
'$merge_sets'(As, [], keep(Keep, _, _), Set) :- !, ( Keep == true -> Set = As ; Set = [] ).
'$merge_sets'([A|As], [B|Bs], Which, Set) :-
    (   A @< B -> Which = keep(Keep, _, _), Item = A, Left = As, Right = [B|Bs]
    ;   A == B -> Which = keep(_, Keep, _), Item = A, Left = As, Right = Bs
    ;   Which = keep(_, _, Keep), Item = B, Left = [A|As], Right = Bs
    ),
    (   Keep == true -> Set = [Item|Rest] ; Set = Rest ),
    '$merge_sets'(Left, Right, Which, Rest).
