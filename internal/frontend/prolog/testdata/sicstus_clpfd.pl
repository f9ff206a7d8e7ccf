% SICStus Prolog's library(clpfd), in its dialect.

case(( current_prolog_flag(dialect, sicstus), "a" == [97] )).
case(( B is 10^30, C is B+1, B in {1,B}, \+ C in {1,B}, C in \ {B}, B in (0..sup) /\ (inf..B), \+ C in (0..sup) /\ (inf..B), \+ B in {} )).
case(( B is 10^30, B in (B-1)..(10^31), \+ B in 1..(B-1), 5 in {5,B}, domain([B,1], 0, sup), \+ domain([B], 0, 9) )).
case(( range_to_fdset(\ {1,3} /\ (0..2+2), [[0|0],[2|2],[4|4]]), range_to_fdset(3..1, []), range_to_fdset({}, []) )).
case(( catch(range_to_fdset(1\/a, _), error(type_error(clpfd_domain, A), _), true), A == a, range_to_fdset(2, [[2|2]]) )).
case(( catch(( range_to_fdset(1.._, _), fail ), error(instantiation_error, _), true) )).
case(( X in 1..5, X #> 3 #<=> B, B #=> X #= 5, Y #= 1 #<= B, B = 1, X-Y == 5-1 )).
case(( X in 1..2, \+ X = [] )).
case(( X in {1} \/ (3..4), fd_dom(X, D), D == {1} \/ (3..4), fd_dom(2, {2}) )).
case(( domain([X,Y], 1, 3), X #< Y, fd_statistics(constraints, N), N >= 1, fd_statistics(constraints, 0), fd_neighbors(X, [Z]), Z == Y )).

order(Options, Order) :- findall(X, ( X in (1..2) \/ (5..7), labeling(Options, [X]) ), Order).

% The same options must give the same order, whether the kernel searches or Prolog does.
both_ways(Options) :-
    findall(Xs, ( triple(Xs), labeling(Options, Xs) ), Kernel),
    findall(Xs, ( triple(Xs), labeling([assumptions(_)|Options], Xs) ), Stepwise),
    Kernel = [_|_],
    Kernel == Stepwise.

triple([X,Y,Z]) :- X in (1..2) \/ (5..7), Y in 0..3, Z in {2,6,9}, X #\= Z, X + Y #\= 6.

case(( order([median], [5,2,6,1,7]), order([middle], [5,2,6,1,7]), order([out], [7,6,5,2,1]), order([interval,out,up], [7,6,5,2,1]) )).
case(forall(( member(Choice, [leftmost,first_fail,ffc,min,max,anti_first_fail,occurrence,max_regret]),
              member(Branching, [[step],[enum],[bisect],[interval],[out],[enum,down],[bisect,down],[median],[middle]]) ),
            both_ways([Choice|Branching]))).
case(( findall(Xs, ( triple(Xs), labeling([dom_w_deg,random,restart_luby(1)], Xs) ), All), sort(All, Set), same_length(All, Set), length(All, 47) )).

last_first(Vars, X, Rest) :- last(Rest, X, Vars).

ends_first(X, _, Before, After) :-
    fd_max(X, Max),
    (   first_bound(Before, After), X #= Max
    ;   later_bound(Before, After), X #\= Max
    ).

case(answers(X-Y, ( domain([X,Y], 1, 2), labeling([variable(last_first)], [X,Y]) ), [1-1,2-1,1-2,2-2])).
case(answers(X, ( X in 1..3, labeling([value(ends_first)], [X]) ), [3,2,1])).
case(answers(X-Y, ( domain([X,Y], 1, 3), C #= X-Y, labeling([value(ends_first),minimize(C)], [X,Y]) ), [1-3])).
case(answers(X-Y, ( domain([X,Y], 0, 1), labeling([discrepancy(1)], [X,Y]) ), [0-0,0-1,1-0])).
case(answers(X-K, ( X in 1..3, labeling([assumptions(K)], [X]) ), [1-1,2-2,3-2])).
case(answers(X, ( X in 1..3, labeling([maximize(X),all], [X]) ), [1,2,3])).
case(answers(X, ( X in 1..3, labeling([maximize(X),all,variable(last_first)], [X]) ), [1,2,3])).
case(answers(X-Y, ( domain([X,Y], 1, 3), X+Y #=< 4, labeling([lex_maximize([Y,X])], [X,Y]) ), [1-3])).
case(answers(X-Y, ( domain([X,Y], 1, 3), X+Y #>= 4, labeling([pareto_minimize([X,Y])], [X,Y]) ), [1-3,2-2,3-1])).
case(answers(X-Y, ( domain([X,Y], 1, 2), solve([down], [labeling([up], [Y]), indomain(X)]) ), [2-1,1-1,2-2,1-2])).
case(answers(X-Y, ( domain([X,Y], 1, 3), C #= X*Y, C #< 9, maximize(labeling([], [X,Y]), C) ), [2-3])).
case(answers(X, ( X in 1..3, minimize(labeling([down], [X]), X, [all]) ), [3,2,1])).
case(\+ ( X in 1..3, minimize(( indomain(X), X > 3 ), X) )).

pigeons(Count, Holes, Xs) :- length(Xs, Count), domain(Xs, 1, Holes), all_different(Xs).

case(( pigeons(20, 19, Xs), labeling([time_out(20, Flag)], Xs), Flag == time_out, Xs = [X|_], fd_size(X, 19) )).
case(( pigeons(20, 19, Xs), labeling([variable(last_first),time_out(20, Flag)], Xs), Flag == time_out )).
case(( pigeons(20, 20, Xs), maximum(M, Xs), N #= M + 0 * M, labeling([minimize(N),time_out(300, Flag)], Xs), Flag == success, ground(Xs) )).
case(answers(X-Flag, ( X in 1..2, labeling([time_out(60000, Flag)], [X]) ), [1-success,2-success])).
case(answers(X-Flag, ( X in 1..2, labeling([maximize(X),time_out(60000, Flag)], [X]) ), [2-optimality])).
case(\+ ( pigeons(3, 2, Xs), labeling([time_out(60000, _)], Xs) )).

throws(labeling([first_fial], []), domain_error(labeling_option, first_fial)).
throws(labeling([ff,variable(last_first)], []), domain_error(consistent_labeling_options, _)).
throws(( X in 1..2, minimize(true, X) ), instantiation_error).
throws(( X #> 0, labeling([variable(last_first)], [X]) ), instantiation_error).

longest_rise(Xs, Max) :-
    automaton(Xs, V, Xs, [source(s),sink(s)], [arc(s,0,s), arc(s,1,s,(V+C #> M -> [C+V,C+V] ; true -> [C+V,M]))], [C,M], [0,0], [_,Max]).

any_word(Xs, Options) :- automaton(Xs, _, Xs, [source(s),sink(s)], [arc(s,0,s),arc(s,1,s),arc(s,2,s)], [], [], [], Options).

case(( longest_rise([1,0,1], M), M == 2 )).
case(( any_word([1,1,0,2,1], [valueprec(1,2,A), anystretchocc(B), stretchocc(1/2,C), stretchmaxlen(1,D), stretchminlen([1],E), stretchminlen(7,F)]),
       [A,B,C,D,E,F] == [2,4,2,2,1,6] )).
case(( any_word([1,1,1,0], [wordocc([1,1],A), wordprefix([1,0],B), wordsuffix([1,0],C), state(Map,States)]), [A,B,C] == [2,0,1], Map == [s-1], length(States, 5) )).
case(answers(X-Y, ( case(f(A,B), [f(X,Y)], [node(r,A,[(1..1)-p,(2..3)-[scalar_product([1,-1],[A,B],#=<,-1)]-q]), node(p,B,[(5..5)]), node(q,B,[(3..4)])]),
                    labeling([], [X,Y]) ), [1-5,2-3,2-4,3-4])).
case(( length(Ys, 3), length(Ps, 3), sorting([3,1,3], Ps, Ys), Ys == [1,3,3] )).

:- multifile clpfd:dispatch_global/4.

at_most_one(Value, Xs) :-
    ( foreach(X, Xs), foreach(val(X), Suspensions) do true ),
    fd_global(at_most_one(Value, Xs), 0, Suspensions).

clpfd:dispatch_global(at_most_one(Value, Xs), Runs, More, Actions) :-
    More is Runs+1,
    (   select(X, Xs, Others), X == Value
    ->  fdset_singleton(Taken, Value),
        fdset_complement(Taken, Rest),
        ( foreach(Y, Others), foreach(Y in_set Rest, Prunings), param(Rest) do true ),
        Actions = [exit|Prunings]
    ;   Actions = []
    ).
clpfd:dispatch_global(runs(X, Count), Runs, More, Actions) :-
    More is Runs+1,
    ( integer(X) -> Actions = [Count = More, exit] ; Actions = [] ).
clpfd:dispatch_global(then(X, Goal), State, State, Actions) :- ( integer(X) -> Actions = [call(user:Goal), exit] ; Actions = [] ).
clpfd:dispatch_global(nonsense(_), State, State, [jump]).

case(( domain([X,Y,Z], 1, 2), at_most_one(1, [X,Y,Z]), Y = 1, X-Z == 2-2 )).
case(( domain([X,Y,Z], 1, 2), at_most_one(1, [X,Y,Z]), \+ [X,Z] = [1,1], findall(x, labeling([], [X,Y,Z]), [_,_,_,_]) )).
case(( domain([X,Y], 1, 2), at_most_one(1, [X,Y]), X = Y, answers(X, indomain(X), [2]) )).
case(( X in 1..9, fd_global(runs(X, N), 0, [min(X)]), X #< 9, \+ \+ X #> 1, X #> 2, X #> 7, N == 3 )).
case(( domain([X,Y,Z], 1, 2), fd_global(then(X, Y #< Z), none, [val(X)]), X = 1, Y-Z == 1-2 )).
case(answers(X, ( X in 1..3, fd_global(then(X, X =\= 2), none, [val(X)]), indomain(X) ), [1,3])).

throws(fd_global(nonsense(_), none, []), domain_error(dispatch_global_action, jump)).
throws(fd_global(unheard_of(X), none, [dom(X)]), existence_error(dispatch_global, unheard_of/1)).
throws(fd_global(runs(X, _), 0, [change(X)]), domain_error(suspension, _)).
throws(begin_method(outside), permission_error(call, constructor, _)).

plus(X, Y, T) +:
    X in min(T) - max(Y) .. max(T) - min(Y),
    Y in min(T) - max(X) .. max(T) - min(X),
    T in min(X) + min(Y) .. max(X) + max(Y).

differ(X, Y) +: X in \ {Y}, Y in \ {X}.
differ(X, Y) -: X in dom(Y), Y in dom(X).

shifted(X, Y, C) +: X in dom(Y) + C, Y in dom(X) - C.

double(X, Y) +: X in min(Y) /> 2 .. max(Y) /< 2, Y in 2*min(X) .. 2*max(X).

case(( X in 1..5, Y in 2..8, plus(X, Y, T), fd_dom(T, 3..13), T #< 5, fd_dom(X, 1..2) )).
case(answers(X-Y, ( domain([X,Y], 1, 2), differ(X, Y), labeling([], [X,Y]) ), [1-2,2-1])).
case(( Y in {1,5}, shifted(X, Y, 2), fd_dom(X, {3}\/{7}) )).
case(( Y in 3..9, double(X, Y), fd_dom(X, 2..4), fd_dom(Y, 4..8) )).
