main :-
    length(Next, 7),
    circuit(Next),
    labeling([], Next).
