% The interfaces of library(rbtrees) and library(nb_set). The trees are those of library(assoc).
% Also: nb_set

rb_new(t).

rb_empty(t).

is_rbtree(Term) :- is_assoc(Term).

rb_lookup(Key, Value, Tree) :- get_assoc(Key, Tree, Value).

rb_in(Key, Value, Tree) :- gen_assoc(Key, Tree, Value).

rb_insert(Tree, Key, Value, Changed) :- put_assoc(Key, Tree, Value, Changed).

rb_insert_new(Tree, Key, Value, Changed) :- \+ get_assoc(Key, Tree, _), put_assoc(Key, Tree, Value, Changed).

rb_update(Tree, Key, New, Changed) :- get_assoc(Key, Tree, _, Changed, New).
rb_update(Tree, Key, Old, New, Changed) :- get_assoc(Key, Tree, Old, Changed, New).

rb_apply(Tree, Key, Goal, Changed) :- get_assoc(Key, Tree, Old, Changed, New), call(Goal, Old, New).

rb_delete(Tree, Key, Smaller) :- del_assoc(Key, Tree, _, Smaller).
rb_delete(Tree, Key, Value, Smaller) :- del_assoc(Key, Tree, Value, Smaller).

rb_min(Tree, Key, Value) :- min_assoc(Tree, Key, Value).

rb_max(Tree, Key, Value) :- max_assoc(Tree, Key, Value).

rb_del_min(Tree, Key, Value, Smaller) :- del_min_assoc(Tree, Key, Value, Smaller).

rb_del_max(Tree, Key, Value, Smaller) :- del_max_assoc(Tree, Key, Value, Smaller).

rb_next(Tree, Key, Next, Value) :- assoc_to_list(Tree, Pairs), nextto(Before-_, Pair, Pairs), Before == Key, !, Pair = Next-Value.

rb_previous(Tree, Key, Previous, Value) :- assoc_to_list(Tree, Pairs), nextto(Pair, After-_, Pairs), After == Key, !, Pair = Previous-Value.

rb_visit(Tree, Pairs) :- assoc_to_list(Tree, Pairs).

rb_keys(Tree, Keys) :- assoc_to_keys(Tree, Keys).

rb_size(Tree, Size) :- assoc_to_list(Tree, Pairs), length(Pairs, Size).

rb_map(Tree, Goal) :- map_assoc(Goal, Tree).
rb_map(Tree, Goal, Mapped) :- map_assoc(Goal, Tree, Mapped).

rb_fold(Goal, Tree, Start, End) :- assoc_to_list(Tree, Pairs), foldl(Goal, Pairs, Start, End).

list_to_rbtree(Pairs, Tree) :- sort(1, @<, Pairs, Sorted), ord_list_to_assoc(Sorted, Tree).

ord_list_to_rbtree(Pairs, Tree) :- ord_list_to_assoc(Pairs, Tree).

% A set that outlives backtracking is nb_set(Variants, Items).
empty_nb_set(Set) :-
    (   var(Set) -> '$new_set'(Variants), duplicate_term(nb_set(Variants, []), Set) ; Set = nb_set(_, []) ).

add_nb_set(Item, Set) :- add_nb_set(Item, Set, _).
add_nb_set(Item, Set, IsNew) :-
    Set = nb_set(Variants, Items),
    (   IsNew == false -> \+ \+ ( member(Other, Items), Other =@= Item )
    ;   '$add_variant'(Variants, Item) -> IsNew = true, '$push_lasting'(2, Set, Item)
    ;   IsNew = false
    ).

% Adds a copy of Item to the front of the list in an argument, and copies nothing else.
'$push_lasting'(Position, Term, Item) :-
    arg(Position, Term, Items), nb_setarg(Position, Term, Item), arg(Position, Term, Copy), nb_linkarg(Position, Term, [Copy|Items]).

nb_set_to_list(nb_set(_, Items), List) :- sort(Items, List).

gen_nb_set(Set, Item) :- nb_set_to_list(Set, List), member(Item, List).

size_nb_set(nb_set(_, Items), Size) :- length(Items, Size).
