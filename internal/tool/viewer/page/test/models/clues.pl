main :-
    Rows = [[7,_,_], [_,_,_], [_,_,8]],
    append(Rows, Cells),
    Cells ins 7..9,
    transpose(Rows, Columns),
    maplist(all_different, Rows),
    maplist(all_different, Columns).
