size(1, small). size(5, large). size(9, huge).
factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).
domain_is(X, Domain) :- fd_dom(X, Found), Found == Domain.

case(( X #= 3 + 4, X == 7, 7 #= Y + 4, Y == 3 )).
case(( X in 1..9, X #\= 4, X #\= 6, X #< 9, domain_is(X, 1..3\/5\/7..8), fd_inf(X, 1), fd_sup(X, 8), fd_size(X, 6) )).
case(( domain_is(_, inf..sup), domain_is(3, 3..3), X #> 0, fd_size(X, sup), fd_var(X), \+ fd_var(_) )).
case(( X in 1..5, ( X #> 3, fail ; true ), domain_is(X, 1..5) )).
case(( X in 1..5, catch(( X #> 3, throw(back) ), back, true), \+ \+ X #< 2, domain_is(X, 1..5) )).
case(( ( X in 1..2, fail ; true ), \+ fd_var(X), X = plain )).
case(answers(S, ( X in 2..9, X #< 7, size(X, S) ), [large])).
case(( X in 1..5, Y in 4..9, Z #= X + 10, X = Y, X == Y, domain_is(X, 4..5), Y = 5, Z == 15 )).
case(( [X,Y] ins 1..3, X #< Y, \+ f(X,Y) = f(2,2), X \= 3, f(X,Y) = f(2,3) )).
case(( X in 1..3, X = Y, Y #> 2, X == 3 )).
case(( [X,Y] ins 0..3, X #\= Y, \+ ( X = Y, label([X]) ) )).
case(( factorial(10, F), F == 3628800, once(factorial(N, 120)), N == 5 )).
case(answers(X-Y, ( X in 1..3, indomain(X), Y in 1..3, Y #> X, indomain(Y) ), [1-2,1-3,2-3])).
case(answers(X-Y, ( [X,Y] ins 1..2, once(label([X])), label([Y]) ), [1-1,1-2])).
case(answers(X-Y, ( X in 1..3, Y in 1..2, labeling([ff,down], [X,7,Y]) ), [3-2,2-2,1-2,3-1,2-1,1-1])).
case(answers(X, ( X in -2..1, labeling([bisect,down], [X]) ), [1,0,-1,-2])).
case(answers(X-Y, ( [X,Y] ins 1..2, labeling([max(X + Y)], [X,Y]) ), [2-2,1-2,2-1,1-1])).
case(answers(X-Y, ( [X,Y] ins 1..2, labeling([min(Y), max(X)], [X,Y]) ), [2-1,1-1,2-2,1-2])).
case(answers(X, ( X in 1..2, labeling([min(3)], [X]) ), [1,2])).
case(( X in 1..5, B #<==> X #> 3, X #< 3, B == 0, C #<==> 1 // 0 #= 1, C == 0 )).
case(( X in 1..5, X #= 2 #\/ X #= 4, X #> 2, X == 4 )).
case(( findall(X, X in 1..3, [Y]), domain_is(Y, 1..3), copy_term(Y, Z), Z #> 2, Z == 3, var(Y) )).
case(( length(Xs, 3), Xs ins 0..1, sum(Xs, #=, 3), Xs == [1,1,1], scalar_product([1,2,3], Xs, #=, S), S == 6 )).
case(( element(I, [10,20,30], V), V #> 25, I == 3, list_to_fdset([1,3], Set), X in_set Set, domain_is(X, 1\/3) )).
case(( [X,Y] ins 1..2, Z in 1..3, all_distinct([X,Y,Z]), Z == 3 )).
case(answers(X-Y, ( X * Y #= -4, label([X,Y]) ), [-4-1,-2-2,-1-4,1- -4,2- -2,4- -1])).
case(( X in 1..sup, X #\= 5, Y #= X + 1, domain_is(Y, 2..5\/7..sup) )).
case(( X in -2305843009213693951..2305843009213693951, fd_size(X, 4611686018427387903) )).
case(( [X,Y,Z] ins 1..3, ( X = Y, fail ; true ), Z = Y, Y = X, findall(Z, true, [Copy]), domain_is(Copy, 1..3) )).

throws(label([_]), instantiation_error).
throws(( X #> 0, label([X]) ), instantiation_error).
throws(label([a]), type_error(integer, a)).
throws(labeling([fastest], []), domain_error(labeling_option, fastest)).
throws(labeling([up,down], []), domain_error(_, _)).
throws(labeling(_, []), instantiation_error).
throws(( X in 1..3, X = a ), type_error(integer, a)).
throws(_ #= foo, domain_error(clpfd_expression, foo)).
throws(_ ins 1..3, instantiation_error).
throws(_ in 1.._, instantiation_error).
throws(all_different(a), type_error(list, a)).
throws(all_different([_|_]), instantiation_error).
throws(all_different([a]), type_error(integer, a)).
