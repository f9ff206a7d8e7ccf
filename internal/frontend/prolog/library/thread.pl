% What programs use to spread independent goals over threads. Here the goals take turns.

concurrent(_, Goals, _) :- maplist(once, Goals).

concurrent_maplist(Goal, As) :- once(maplist(Goal, As)).
concurrent_maplist(Goal, As, Bs) :- once(maplist(Goal, As, Bs)).
concurrent_maplist(Goal, As, Bs, Cs) :- once(maplist(Goal, As, Bs, Cs)).

concurrent_forall(Condition, Action) :- forall(Condition, Action).
concurrent_forall(Condition, Action, _) :- forall(Condition, Action).

with_mutex(_, Goal) :- once(Goal).

thread_self(main).
