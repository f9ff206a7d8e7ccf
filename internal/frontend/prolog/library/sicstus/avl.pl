% SICStus Prolog's balanced trees, on top of library(assoc).

empty_avl(Tree) :- empty_assoc(Tree).

is_avl(Tree) :- is_assoc(Tree).

avl_to_list(Tree, Pairs) :- assoc_to_list(Tree, Pairs).

avl_domain(Tree, Keys) :- assoc_to_keys(Tree, Keys).

avl_range(Tree, Values) :- assoc_to_values(Tree, Values).

avl_size(Tree, Size) :- assoc_to_keys(Tree, Keys), length(Keys, Size).

avl_min(Tree, Key) :- min_assoc(Tree, Key, _).
avl_min(Tree, Key, Value) :- min_assoc(Tree, Key, Value).

avl_max(Tree, Key) :- max_assoc(Tree, Key, _).
avl_max(Tree, Key, Value) :- max_assoc(Tree, Key, Value).

avl_member(Key, Tree) :- gen_assoc(Key, Tree, _).
avl_member(Key, Tree, Value) :- gen_assoc(Key, Tree, Value).

avl_fetch(Key, Tree) :- get_assoc(Key, Tree, _).
avl_fetch(Key, Tree, Value) :- get_assoc(Key, Tree, Value).

avl_next(Key, Tree, Next) :- avl_next(Key, Tree, Next, _).
avl_next(Key, Tree, Next, Value) :- gen_assoc(Found, Tree, Its), Found @> Key, !, Next-Value = Found-Its.

avl_prev(Key, Tree, Previous) :- avl_prev(Key, Tree, Previous, _).
avl_prev(Key, Tree, Previous, Value) :-
    assoc_to_list(Tree, Pairs), reverse(Pairs, Reversed), member(Found-Its, Reversed), Found @< Key, !, Previous-Value = Found-Its.

avl_store(Key, Old, Value, New) :- put_assoc(Key, Old, Value, New).

avl_change(Key, Old, Was, New, Value) :- get_assoc(Key, Old, Was), put_assoc(Key, Old, Value, New).

avl_incr(Key, Old, Amount, New) :- ( get_assoc(Key, Old, Was) -> Value is Was+Amount ; Value = Amount ), put_assoc(Key, Old, Value, New).

avl_delete(Key, Old, Value, New) :- del_assoc(Key, Old, Value, New).

avl_del_min(Old, Key, Value, New) :- del_min_assoc(Old, Key, Value, New).

avl_del_max(Old, Key, Value, New) :- del_max_assoc(Old, Key, Value, New).

avl_map(Goal, Tree) :- map_assoc(Goal, Tree).
avl_map(Goal, Old, New) :- map_assoc(Goal, Old, New).

list_to_avl(Pairs, Tree) :- empty_assoc(Empty), foldl('$store_pair', Pairs, Empty, Tree).

'$store_pair'(Key-Value, Old, New) :- put_assoc(Key, Old, Value, New).

ord_list_to_avl(Pairs, Tree) :- ord_list_to_assoc(Pairs, Tree).
