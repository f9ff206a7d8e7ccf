% The rules of geost/4, and greedy assignment.

macros([ (start(O, S, D) ---> O^x(D)+S^t(D)),
         (end(O, S, D) ---> start(O, S, D)+S^l(D)),
         (left_of(A, B) ---> forall(S, sboxes([A^sid]), forall(T, sboxes([B^sid]), end(A, S, 1) #=< start(B, T, 1)))),
         (all ---> objects([1,2])),
         (weight(1) ---> 10),
         (weight(_) ---> 1) ]).

% Shape 1 covers 0; shape 2 covers 1, 3 and 4.
line([X,S,Y], Rule) :-
    domain([X,Y], 0, 6),
    macros(Macros),
    geost([object(1, S, [X], [mass-3]), object(2, 1, [Y], [mass-5])],
          [sbox(1, [0], [1], [glass-0]), sbox(2, [1], [1], [glass-1]), sbox(2, [3], [2], [glass-0])], [overlap(true)], [Rule|Macros]).

means(Rule, Vars, Test) :-
    Vars = [X,S,Y],
    findall(Vars, ( line(Vars, Rule), labeling([], Vars) ), Found),
    findall(Vars, ( between(0, 6, X), between(1, 2, S), between(0, 6, Y), once(Test) ), Wanted),
    Found == Wanted.

case(means(true, _, true)).
case(means(false, _, fail)).
case(means(forall(A, objects([1]), forall(B, objects([2]), left_of(A, B))), [X,S,Y], ( S =:= 1 -> X < Y ; X+5 =< Y ))).
case(means(forall(A, objects([1]), forall(B, objects([2]), #\ left_of(B, A))), [X,S,Y], Y >= X+S-1)).
case(means(exists(O, all, exists(B, sboxes([O^sid]), B^glass #= 1 #/\ start(O, B, 1) #> 3)), [X,S,_], ( S =:= 2, X > 2 ))).
case(means(card(O, all, 1, 1, O^x(1) #> 2), [X,_,Y], ( X > 2, Y =< 2 ; X =< 2, Y > 2 ))).
case(means(forall(O, objects([1]), card(B, sboxes([O^sid]), 2, 9, B^l(1) #> 0)), [_,S,_], S =:= 2)).
case(means(fold(O, all, +, 1, O^mass*O^x(1)) #< 20, [X,_,Y], 1+3*X+5*Y < 20)).
case(means(fold(O, all, +, 0, weight(O^oid)*O^x(1)) #= 23, [X,_,Y], X-Y == 2-3)).
case(means(fold(O, all, max, 0, fold(B, sboxes([O^sid]), max, -9, end(O, B, 1))) #= 6, [X,S,Y], max(X+4*S-3, Y+1) =:= 6)).
case(means(fold(O, all, min, 2, O^x(1)) #= 2, [X,_,Y], min(X, Y) >= 2)).
case(means(forall(O, objects([2]), O^x(1)/2 + 1/3 #>= 11/6 #/\ O^x(1) / -2 #> -5/2), [_,_,Y], between(3, 4, Y))).
case(means(forall(I, [1,2], forall(O, objects([I]), O^x(1) #> I #<=> O^sid #= 2)), [X,S,Y], ( Y =< 2, ( X > 1 -> S =:= 2 ; S =:= 1 ) ))).

throws(line(_, near(1, 2)), domain_error(geost_formula, near(1, 2))).
throws(line(_, forall(O, objects([7]), O^oid #= 1)), existence_error(geost_object, 7)).
throws(line(_, forall(O, all, O^colour #= 1)), existence_error(geost_attribute, colour)).
throws(line(_, forall(O, all, O^x(2) #= 1)), existence_error(geost_attribute, x(2))).
throws(line(_, forall(_, everything, true)), domain_error(geost_collection, everything)).
throws(line(_, _ #= 1), instantiation_error).

squares(Origins, Options) :-
    Origins = [A,B,C],
    ( foreach([X,Y], Origins) do domain([X,Y], 0, 2) ),
    geost([object(1, 1, A), object(2, 1, B), object(3, 1, C)], [sbox(1, [0,0], [2,2])], Options).

case(( squares(Os, [fixall(1, [object(_, min(1), [min(3), min(2)])])]), Os == [[0,0],[2,0],[0,2]] )).
case(( squares(Os, [fixall(F, [object(_, min(1), [max(2), max(3)]), object(_, min(3), [min(1), max(2)])]), volume(V)]),
       V == 12, \+ ground(Os), var(F), findall(Os, F = 1, [[[2,2],[0,2],[2,0]]]), F = 0, \+ ground(Os) )).
case(( squares(_, [bounding_box([0,0], [W,H])]), fd_max(W, 4), \+ ( W = 2, H = 2 ) )).
throws(squares(_, [fixall(_, [object(_, min(1), [min(1), min(2)])])]), domain_error(fixall_pattern, _)).
throws(squares(_, [fixall(_, [])]), domain_error(_, [])).

tasks([A,B,C], Flag) :-
    domain([A,B,C], 0, 9),
    multi_cumulative([task(A,3,_,[1],1), task(B,2,_,[2],2), task(C,4,_,[1],3)], [cumulative(2)], [greedy(Flag), precedences([2-1])]).

case(( tasks(Starts, 1), Starts == [2,0,2] )).
case(( tasks(Starts, Flag), var(Flag), \+ ground(Starts), findall(Starts, labeling([down], [Flag]), [[2,0,2], Open]), \+ ground(Open) )).
case(\+ tasks(_, 2)).
