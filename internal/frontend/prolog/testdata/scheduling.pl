% The scheduling constraints that SWI-Prolog has too.

case(answers([A,B], ( [A,B] ins 0..3, cumulative([task(A,3,_,1,_), task(B,2,_,1,_)]), label([A,B]) ), [[0,3],[2,0],[3,0],[3,1]])).
case(( Starts = [A,B,C], Starts ins 0..9, cumulative([task(A,2,_,2,a), task(B,4,_,1,b), task(C,1,E,2,c)], [limit(3)]), once(label(Starts)), Starts-E == [0,0,2]-3 )).
case(\+ ( X in 0..5, cumulative([task(X,1,_,3,_)], [limit(2)]), label([X]) )).
case(cumulative([], [limit(0)])).
case(answers([A,B], ( [A,B] ins 0..2, serialized([A,B], [2,1]), label([A,B]) ), [[0,2],[1,0],[2,0],[2,1]])).
case(( serialized([0,0], [3,0]), \+ serialized([0,1], [3,0]) )).
case(answers(X-Y, ( X in 0..2, Y in 1..2, disjoint2([r(0,2,0,2), s(X,1,Y,1)]), label([X,Y]) ), [0-2,1-2,2-1,2-2])).
case(\+ disjoint2([r(0,3,0,3), r(1,0,1,0)])).

throws(serialized([_], none), type_error(_, none)).
