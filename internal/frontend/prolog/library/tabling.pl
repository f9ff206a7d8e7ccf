% The loop that fills a table. See tabling.go.

'$tabled'(Tabling, Module, General, Asked) :-
    '$table'(Tabling, General, Table, Ready),
    (   Ready == true -> true
    ;   '$fill_table'(Table, Module, General)
    ),
    '$table_answer'(Table, Asked).

'$fill_table'(Table, Module, General) :-
    (   call(Module:General), '$table_add'(Table, General), fail
    ;   '$table_round_ends' -> true
    ;   '$fill_table'(Table, Module, General)
    ).
