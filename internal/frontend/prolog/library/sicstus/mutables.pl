% SICStus Prolog's mutable terms, its blackboard, and the containers that change in place.
% Also: mutdict mutarray

create_mutable(Value, Mutable) :- must_be(nonvar, Value), Mutable = '$mutable'(Value).

get_mutable(Value, Mutable) :- '$must_be_mutable'(Mutable), arg(1, Mutable, Value).

update_mutable(Value, Mutable) :- must_be(nonvar, Value), '$must_be_mutable'(Mutable), setarg(1, Mutable, Value).

mutable(Term) :- nonvar(Term), Term = '$mutable'(_).

is_mutable(Term) :- mutable(Term).

'$must_be_mutable'(Term) :- must_be(nonvar, Term), ( mutable(Term) -> true ; type_error(mutable, Term) ).

bb_put(Key, Value) :- '$blackboard_name'(Key, Name), nb_setval(Name, Value).

bb_get(Key, Value) :- '$blackboard_name'(Key, Name), catch(nb_getval(Name, Kept), error(existence_error(_, _), _), fail), copy_term(Kept, Value).

bb_delete(Key, Value) :- bb_get(Key, Value), '$blackboard_name'(Key, Name), nb_delete(Name).

bb_update(Key, Old, New) :- bb_get(Key, Old), bb_put(Key, New).

'$blackboard_name'(Qualified, Name) :-
    strip_module(Qualified, Module, Key),
    must_be(atomic, Key),
    ( atom(Key) -> Kind = '$bb' ; Kind = '$bb_number' ),
    atomic_list_concat([Kind, Module, Key], :, Name).

new_mutdict('$mutdict'(Empty)) :- empty_assoc(Empty).

is_mutdict(Term) :- nonvar(Term), Term = '$mutdict'(_).

list_to_mutdict(Pairs, Dict) :- new_mutdict(Dict), maplist('$mutdict_put_pair'(Dict), Pairs).

'$mutdict_put_pair'(Dict, Key-Value) :- mutdict_put(Dict, Key, Value).

mutdict_get('$mutdict'(Assoc), Key, Value) :- must_be(ground, Key), get_assoc(Key, Assoc, Value).

mutdict_gen('$mutdict'(Assoc), Key, Value) :- gen_assoc(Key, Assoc, Value).

mutdict_put(Dict, Key, Value) :- must_be(ground, Key), arg(1, Dict, Old), put_assoc(Key, Old, Value, New), setarg(1, Dict, New).

mutdict_update(Dict, Key, Old, New) :- mutdict_get(Dict, Key, Old), mutdict_put(Dict, Key, New).

mutdict_delete(Dict, Key) :- arg(1, Dict, Old), ( del_assoc(Key, Old, _, New) -> setarg(1, Dict, New) ; true ).

mutdict_clear(Dict) :- empty_assoc(Empty), setarg(1, Dict, Empty).

mutdict_empty(Dict) :- mutdict_items(Dict, []).

mutdict_size(Dict, Size) :- mutdict_items(Dict, Pairs), length(Pairs, Size).

mutdict_items('$mutdict'(Assoc), Pairs) :- assoc_to_list(Assoc, Pairs).

mutdict_to_list(Dict, Pairs) :- mutdict_items(Dict, Pairs).

mutdict_keys('$mutdict'(Assoc), Keys) :- assoc_to_keys(Assoc, Keys).

mutdict_values('$mutdict'(Assoc), Values) :- assoc_to_values(Assoc, Values).

new_mutarray(Array, Length) :- length(Items, Length), list_to_mutarray(Items, Array).

is_mutarray(Term) :- nonvar(Term), functor(Term, '$mutarray', _).

list_to_mutarray(Items, Array) :- Array =.. ['$mutarray'|Items].

mutarray_to_list(Array, Items) :- Array =.. ['$mutarray'|Items].

mutarray_length(Array, Length) :- functor(Array, '$mutarray', Length).

mutarray_get(Array, Index, Value) :- must_be(integer, Index), arg(Index, Array, Value).

mutarray_gen(Array, Index, Value) :- arg(Index, Array, Value).

mutarray_put(Array, Index, Value) :- setarg(Index, Array, Value).

mutarray_update(Array, Index, Old, New) :- mutarray_get(Array, Index, Old), setarg(Index, Array, New).
