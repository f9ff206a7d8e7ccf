% The best solution comes at once. The proof that it is the best takes years.
main :-
    length(Xs, 18),
    Xs ins 1..22,
    all_different(Xs),
    maplist(#>=(Top), Xs),
    Top in 1..22,
    labeling([down, minimize(Top)], Xs).
