:- dynamic fact/1, pair/2, rule/2, stack/1.
:- op(700, xfx, likes).
static(1).
ann likes bob.
% A program's own definition hides the library's, but only from the program.
append(mine, _, _).

case(( assertz(fact(2)), asserta(fact(1)), assertz(fact(3)), answers(X, fact(X), [1,2,3]) )).
case(( answers(X, ( fact(X), Y is X + 10, assertz(fact(Y)) ), [1,2,3]), answers(X, fact(X), [1,2,3,11,12,13]) )).
case(( answers(X, ( fact(X), ( X =:= 1 -> retract(fact(3)) ; true ) ), [1,2,3,11,12,13]), \+ fact(3) )).
case(( answers(X, retract(fact(X)), [1,2,11,12,13]), \+ fact(_) )).
case(( forall(between(1, 40, N), ( K is N mod 4, assertz(pair(K, N)) )), answers(N, ( pair(1, N), N < 14 ), [1,5,9,13]) )).
case(( assertz(pair(_, open)), asserta(pair(1, 0)), assertz(pair(9, 9)), answers(N, pair(9, N), [open,9]), once(pair(1, 0)) )).
case(( retractall(pair(2, _)), \+ pair(2, _), \+ pair(_, open), aggregate_all(count, pair(_, _), 32) )).
case(( forall(between(1, 30, N), ( asserta(stack(N)), asserta(stack(x)), once(retract(stack(_))) )), findall(N, stack(N), [30,29|L]), length(L, 28) )).
case(( assertz(( rule(X, Y) :- X > 0, !, Y = plus )), assertz(rule(_, other)), answers(R, rule(1, R), [plus]) )).
case(( clause(rule(A, _), Body), Body = ( B > 0, _ ), A == B )).
case(( retract(( rule(_, _) :- _ > _, _ )), answers(R, rule(1, R), [other]) )).
case(( assertz(fresh(f(X, X, _))), fresh(f(1, Y, Z)), Y == 1, var(Z), var(X) )).
case(( forall(between(1, 20, N), ( atom_string(N, S), F is N / 4.0, assertz(keyed(S, N)), assertz(keyed(F, N)) )), keyed("7", 7), keyed(0.5, 2), \+ keyed(-0.5, _) )).
case(( retractall(never(_)), \+ never(_) )).
case(( X likes bob, X == ann, prints('~w', [a likes b], 'a likes b'), current_op(700, xfx, likes) )).
case(( append(mine, a, b), \+ append([], [], []), append([[1],[2]], L), L == [1,2] )).

throws(assertz(static(2)), permission_error(modify, static_procedure, static/1)).
throws(assertz(( a, b )), permission_error(_, _, _)).
throws(assertz(_), instantiation_error).
throws(assertz(( foo :- 1 )), type_error(_, _)).
throws(asserta(var(_)), permission_error(modify, static_procedure, _)).
