% Association lists as AVL trees: t, or t(Key, Value, Height, Left, Right).

empty_assoc(t).

is_assoc(Term) :- nonvar(Term), ( Term == t -> true ; Term = t(_, _, Height, _, _), integer(Height) ).

'$need_assoc'(Term) :- ( is_assoc(Term) -> true ; must_be(nonvar, Term), type_error(assoc, Term) ).

get_assoc(Key, Assoc, Value) :- '$need_assoc'(Assoc), '$look_up'(Assoc, Key, Value).
get_assoc(Key, Assoc, Old, Changed, New) :- get_assoc(Key, Assoc, Old), put_assoc(Key, Assoc, New, Changed).

'$look_up'(t(K, V, _, Left, Right), Key, Value) :-
    (   Key @< K -> '$look_up'(Left, Key, Value)
    ;   Key == K -> Value = V
    ;   '$look_up'(Right, Key, Value)
    ).

put_assoc(Key, Assoc, Value, Changed) :- '$need_assoc'(Assoc), '$insert'(Assoc, Key, Value, Changed).

'$insert'(t, Key, Value, t(Key, Value, 1, t, t)).
'$insert'(t(K, V, Height, Left, Right), Key, Value, Tree) :-
    (   Key @< K -> '$insert'(Left, Key, Value, New), '$balance'(K, V, New, Right, Tree)
    ;   Key == K -> Tree = t(K, Value, Height, Left, Right)
    ;   '$insert'(Right, Key, Value, New), '$balance'(K, V, Left, New, Tree)
    ).

'$height'(t, 0).
'$height'(t(_, _, Height, _, _), Height).

'$node'(K, V, Left, Right, t(K, V, Height, Left, Right)) :- '$height'(Left, L), '$height'(Right, R), Height is max(L, R) + 1.

% The heights of Left and Right differ by at most two.
'$balance'(K, V, Left, Right, Tree) :-
    '$height'(Left, L), '$height'(Right, R),
    (   L > R + 1 -> '$rotate_right'(Left, K, V, Right, Tree)
    ;   R > L + 1 -> '$rotate_left'(Right, K, V, Left, Tree)
    ;   Height is max(L, R) + 1, Tree = t(K, V, Height, Left, Right)
    ).

'$rotate_right'(t(LK, LV, _, Outer, Inner), K, V, Right, Tree) :-
    '$height'(Outer, O), '$height'(Inner, I),
    (   O >= I -> '$node'(K, V, Inner, Right, New), '$node'(LK, LV, Outer, New, Tree)
    ;   Inner = t(IK, IV, _, A, B), '$node'(LK, LV, Outer, A, L), '$node'(K, V, B, Right, R), '$node'(IK, IV, L, R, Tree)
    ).

'$rotate_left'(t(RK, RV, _, Inner, Outer), K, V, Left, Tree) :-
    '$height'(Outer, O), '$height'(Inner, I),
    (   O >= I -> '$node'(K, V, Left, Inner, New), '$node'(RK, RV, New, Outer, Tree)
    ;   Inner = t(IK, IV, _, A, B), '$node'(K, V, Left, A, L), '$node'(RK, RV, B, Outer, R), '$node'(IK, IV, L, R, Tree)
    ).

del_assoc(Key, t(K, V, _, Left, Right), Value, Tree) :-
    (   Key @< K -> del_assoc(Key, Left, Value, New), '$balance'(K, V, New, Right, Tree)
    ;   Key @> K -> del_assoc(Key, Right, Value, New), '$balance'(K, V, Left, New, Tree)
    ;   del_min_assoc(Right, Next, NextValue, New) -> Value = V, '$balance'(Next, NextValue, Left, New, Tree)
    ;   Value = V, Tree = Left
    ).

del_min_assoc(Assoc, Key, Value, Rest) :- min_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, Rest).

del_max_assoc(Assoc, Key, Value, Rest) :- max_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, Rest).

min_assoc(t(K, V, _, Left, _), Key, Value) :- ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).

max_assoc(t(K, V, _, _, Right), Key, Value) :- ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted), sort(1, @<, Sorted, Distinct),
    (   same_length(Sorted, Distinct) -> true ; domain_error(unique_key_pairs, Pairs) ),
    ord_list_to_assoc(Sorted, Assoc).

ord_list_to_assoc(Pairs, Assoc) :- must_be(list, Pairs), length(Pairs, Size), '$tree_of'(Size, Pairs, [], Assoc).

'$tree_of'(0, Pairs, Rest, Tree) :- !, Rest = Pairs, Tree = t.
'$tree_of'(Size, Pairs, Rest, Tree) :-
    Before is Size // 2, After is Size - Before - 1,
    '$tree_of'(Before, Pairs, [Key-Value|Later], Left), '$tree_of'(After, Later, Rest, Right),
    '$node'(Key, Value, Left, Right, Tree).

assoc_to_list(Assoc, Pairs) :- '$need_assoc'(Assoc), '$in_order'(Assoc, Pairs, []).

'$in_order'(t, Pairs, Pairs).
'$in_order'(t(Key, Value, _, Left, Right), Pairs, Rest) :- '$in_order'(Left, Pairs, [Key-Value|Later]), '$in_order'(Right, Later, Rest).

assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).

assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

gen_assoc(Key, Assoc, Value) :-
    (   ground(Key) -> get_assoc(Key, Assoc, Value) ; assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs) ).

map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).
map_assoc(Goal, Assoc, Mapped) :-
    assoc_to_list(Assoc, Pairs), pairs_keys_values(Pairs, Keys, Values), maplist(Goal, Values, Results),
    pairs_keys_values(New, Keys, Results), ord_list_to_assoc(New, Mapped).
