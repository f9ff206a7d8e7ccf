% Priority queues as pairing heaps: heap(Tree, Size), where Tree is nil or t(Priority, Item, Subtrees).

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Priority, Item, []), 1), Priority, Item).

heap_size(heap(_, Size), Size).

min_of_heap(heap(t(Priority, Item, _), _), Priority, Item).

add_to_heap(Heap, Priority, Item, Larger) :- singleton_heap(Single, Priority, Item), merge_heaps(Heap, Single, Larger).

merge_heaps(heap(A, M), heap(B, N), heap(Tree, Size)) :- '$meld'(A, B, Tree), Size is M + N.

get_from_heap(heap(t(Priority, Item, Subtrees), Size), Priority, Item, heap(Tree, Smaller)) :-
    '$meld_pairs'(Subtrees, Tree), Smaller is Size - 1.

'$meld'(nil, Tree, Melded) :- !, Melded = Tree.
'$meld'(Tree, nil, Melded) :- !, Melded = Tree.
'$meld'(A, B, Melded) :-
    A = t(P, X, As), B = t(Q, Y, Bs),
    (   P @< Q -> Melded = t(P, X, [B|As]) ; Melded = t(Q, Y, [A|Bs]) ).

'$meld_pairs'(Trees, Tree) :-
    (   Trees = [A, B|Rest] -> '$meld'(A, B, Front), '$meld_pairs'(Rest, Back), '$meld'(Front, Back, Tree)
    ;   Trees = [Only] -> Tree = Only
    ;   Tree = nil
    ).

list_to_heap(Pairs, Heap) :- foldl('$add_pair', Pairs, heap(nil, 0), Heap).

'$add_pair'(Priority-Item, Heap, Larger) :- add_to_heap(Heap, Priority, Item, Larger).

heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Item, Rest) -> Pairs = [Priority-Item|Later], heap_to_list(Rest, Later) ; Pairs = [] ).
