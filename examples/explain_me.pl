explain_me :-
    domain([X1], 1, 6),
    domain([X2,X3,X4,X5], 1, 2),
    all_distinct([X1,X2,X3,X4,X5]).

% The second example of Ågren, Szeredi, Beldiceanu and Carlsson, "Tracing and
% Explaining Execution of CLP(FD) Programs" (WLPE 2002). It fails: four
% variables share two values.
