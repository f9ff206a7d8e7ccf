% main prints the rows of six queens that do not attack each other.
% count(N) prints the number of ways to place N queens.
:- use_module(library(clpfd)).

main :-
    queens(6, Rows),
    labeling([ff], Rows),
    write(Rows), nl.

queens(N, Rows) :-
    length(Rows, N),
    Rows ins 1..N,
    peaceful(Rows).

peaceful([]).
peaceful([Row|Rows]) :-
    apart(Rows, Row, 1),
    peaceful(Rows).

apart([], _, _).
apart([Other|Rows], Row, Gap) :-
    Row #\= Other,
    Row #\= Other + Gap,
    Row + Gap #\= Other,
    Next is Gap + 1,
    apart(Rows, Row, Next).

count(N) :-
    findall(x, (queens(N, Rows), labeling([ff], Rows)), Found),
    length(Found, Count),
    write(Count), nl.
