trace_me :-
    domain([X,Y,V1,V2], 1, 6),
    all_different([X,Y,3,V1,8,V2]),
    element(X, [2,4,3,8], Y),
    labeling([leftmost], [X,Y,V1,V2]).

% The first example of Ågren, Szeredi, Beldiceanu and Carlsson, "Tracing and
% Explaining Execution of CLP(FD) Programs" (WLPE 2002), on the paper's lines.
