% Stable sorts that keep duplicates. An order holds of two items that may stay as they are.

samsort(List, Sorted) :- msort(List, Sorted).

samsort(Order, List, Sorted) :-
    length(List, Length),
    (   Length < 2
    ->  Sorted = List
    ;   Half is Length // 2,
        append_length(Front, Back, List, Half),
        samsort(Order, Front, Xs),
        samsort(Order, Back, Ys),
        merge(Order, Xs, Ys, Sorted)
    ).

samkeysort(Pairs, Sorted) :- keysort(Pairs, Sorted).

merge(Xs, Ys, Merged) :- merge(@=<, Xs, Ys, Merged).

merge(Order, Xs, Ys, Merged) :-
    (   Xs = [X|MoreXs], Ys = [Y|MoreYs]
    ->  (   call(Order, X, Y)
        ->  Merged = [X|Rest], merge(Order, MoreXs, Ys, Rest)
        ;   Merged = [Y|Rest], merge(Order, Xs, MoreYs, Rest)
        )
    ;   append(Xs, Ys, Merged)
    ).

keymerge(Xs, Ys, Merged) :- append(Xs, Ys, Pairs), keysort(Pairs, Merged).
