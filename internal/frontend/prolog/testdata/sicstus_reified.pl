% FD predicates inside formulas, and the counting of failures.

differ(X, Y) +: X in \ {Y}, Y in \ {X}.
differ(X, Y) -: X in dom(Y), Y in dom(X).
differ(X, Y) +? X in \ dom(Y).
differ(X, Y) -? X in {Y}.

at_most(X, Y) +: X in inf..max(Y), Y in min(X)..sup.
at_most(X, Y) -: X in (min(Y)+1)..sup, Y in inf..(max(X)-1).
at_most(X, Y) +? X in inf..min(Y).
at_most(X, Y) -? X in (max(Y)+1)..sup.

successor(X, Y) +: X in dom(Y) - 1, Y in dom(X) + 1.

within_two(X, Y) +: X #=< Y+2, Y #=< X+2.

max(X, Y) +: X in min(Y)..sup, Y in inf..max(X).

% The formula has the solutions of the plain one, whichever variable is labelled first.
same_solutions(Vars, Formula, Plain) :-
    forall(permutation(Vars, Order),
           ( solutions(Vars, Order, Formula, Found), solutions(Vars, Order, Plain, Wanted), Found == Wanted, Found \== [] )).

solutions(Vars, Order, Formula, Solutions) :- findall(Vars, ( domain(Vars, 0, 3), call(Formula), labeling([], Order) ), Solutions).

case(same_solutions([X,Y,B], differ(X, Y) #<=> B, X #\= Y #<=> B)).
case(same_solutions([X,Y,B], B #<=> at_most(X, Y), X #=< Y #<=> B)).
case(same_solutions([X,Y,B], successor(X, Y) #<=> B, X+1 #= Y #<=> B)).
case(same_solutions([X,Y,B], within_two(X, Y) #<=> B, abs(X-Y) #=< 2 #<=> B)).
case(same_solutions([X,Y], #\ successor(X, Y), X+1 #\= Y)).
case(same_solutions([X,B], at_most(X, X) #<=> B, B #= 1)).
case(same_solutions([X,Y,Z], successor(X, Y) #\/ #\ at_most(Y, Z) #=> differ(X, Z), X+1 #= Y #\/ Y #> Z #=> X #\= Z)).
case(same_solutions([X,Y,N], N #= differ(X, Y) + 2*at_most(X, Y), N #= (X #\= Y) + 2*(X #=< Y))).
case(same_solutions([X,Y,Z], max(X, Y) #=> Z #= max(X, Y), X #>= Y #=> Z #= X)).

case(( X in 1..2, Y in 3..4, differ(X, Y) #<=> B, B == 1 )).
case(( X in 1..3, Y in 3..4, at_most(X, Y) #<=> B, B == 1, fd_degree(X, 0) )).
case(( X in 1..4, Y in 3..4, at_most(X, Y) #<=> B, var(B), X #< 4, B == 1 )).
case(( X in 5..6, Y in 3..4, at_most(X, Y) #<=> B, B == 0 )).
case(( X in 1..3, Y in 2..5, differ(X, Y) #<=> 0, fd_dom(X, 2..3), fd_dom(Y, 2..3) )).
case(( domain([X,Y], 1, 5), at_most(X, Y) #<=> B, B = 0, fd_dom(X, 2..5), fd_dom(Y, 1..4) )).
case(( at_most(X, Y) #<=> B, var(B), X #< 0, Y #> 0, B == 1 )).
case(( differ(1, 1) #<=> B, B == 0, differ(1, 2) #\/ B )).

case(( domain([X,Y,Z], 1, 2), all_different([X,Y,Z]), W in 1..2, fd_failures(X, 0), \+ labeling([], [X]),
       fd_failures(Z, 2), fd_failures(W, 0), fd_failures(3, 0), fd_failures(_, 0) )).
case(( domain([X,Y,Z], 1, 2), \+ ( all_different([X,Y,Z]), labeling([], [X]) ), all_different([X,Y]), fd_failures(X, 0) )).
throws(fd_failures(a, _), type_error(integer, a)).

% Labeling in Prolog learns from failures too: Y's demon has failed, so Y goes first.
order_after(Failures, Order) :-
    domain([W,X], 1, 2), W #\= X,
    Y in {1,2,4}, domain([Z,U], 2, 3), all_different([Y,Z,U]),
    forall(between(1, Failures, _), \+ Y = 2),
    findall(W-Y, labeling([dom_w_deg, discrepancy(9)], [W,Y]), Order).

case(order_after(0, [1-1,1-4|_])).
case(order_after(3, [1-1,2-1|_])).
