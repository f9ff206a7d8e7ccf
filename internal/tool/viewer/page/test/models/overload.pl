% No task has a part that must run at a given time, yet the work does not fit.
crowded :-
    length(Starts, 5), Starts ins 0..3,
    maplist([S, task(S, 3, _, 2, _)]>>true, Starts, Tasks),
    cumulative(Tasks, [limit(4)]).

one_at_a_time :-
    length(Starts, 3), Starts ins 0..5,
    maplist([S, task(S, 3, _, 3, _)]>>true, Starts, Tasks),
    cumulative(Tasks, [limit(4)]).

too_tall :-
    [A, B] ins 0..9,
    cumulative([task(A, 3, _, 2, _), task(B, 2, _, 5, _)], [limit(4)]).
