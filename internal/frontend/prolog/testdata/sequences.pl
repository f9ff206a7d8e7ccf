% Tables, automata, circuits and orderings.

solutions(Vars, Goal, Count) :- findall(Vars, ( Goal, label(Vars) ), Found), length(Found, Count).

case(answers(X-Y, ( tuples_in([[X,Y]], [[1,2],[1,5],[4,0],[4,3]]), X #> 1, label([Y]) ), [4-0,4-3])).
case(answers([A,B,C], ( tuples_in([[A,B],[B,C]], [[1,2],[2,3],[3,5]]), label([A,B,C]) ), [[1,2,3],[2,3,5]])).
case(answers(X, ( tuples_in([[X,X]], [[1,2],[2,1],[3,3]]), label([X]) ), [3])).
case(( tuples_in([], [[1]]), \+ tuples_in([[_]], []) )).

case(solutions([A,B,C,D], automaton([A,B,C,D], [source(p),sink(p),sink(q)], [arc(p,0,p),arc(p,1,q),arc(q,0,p)]), 8)).
case(( automaton([X,Y,0], [source(s(0)),sink(end)], [arc(s(0),0,s(0)),arc(s(0),1,s(0)),arc(s(0),1,s(1)),arc(s(1),0,end)]), var(X), Y == 1 )).
case(( automaton([], [source(p),sink(p)], [arc(p,0,p)]), \+ automaton([], [source(p),sink(q)], [arc(p,0,q)]) )).

case(( length(Xs, 5), solutions(Xs, circuit(Xs), 24) )).
case(( circuit([]), circuit([X]), X == 1, \+ circuit([2,1,4,3]) )).

case(solutions([A,B,C,D], ( [A,B,C,D] ins 0..1, lex_chain([[A,B],[C,D]]) ), 10)).
case(( lex_chain([]), lex_chain([[1,2],[1,2],[2,0]]), \+ lex_chain([[1,2],[1,1]]) )).

case(( [X,Y,Z] ins 1..3, chain([X,Y,Z], #>), [X,Y,Z] == [3,2,1] )).
case(( chain([X,Y,4], #=), X-Y == 4-4, chain([], #<) )).
case(solutions([X,Y,Z], ( [X,Y,Z] ins 1..3, chain([X,Y,Z], #=<) ), 10)).

throws(chain([_,_], #\=), _).
throws(circuit(nodes), _).
