:- use_module(library(dcg/basics)).
:- dynamic seen/1.
:- discontiguous without_clauses/1.

greeting --> [hello], name, !.
name --> [world] ; [prolog].
digits_sum(S) --> [D], { integer(D) }, digits_sum(R), { S is D + R }.
digits_sum(0) --> [].
look(X), [X] --> [X].
not_a --> \+ [a], [_].
twice(G) --> G, call(G).
ab --> "ab".
choose(X) --> ( [a] -> { X = a } | { X = other } ).

term_expansion(colours(Cs), Clauses) :- findall(colour(C), member(C, Cs), Clauses).
goal_expansion(double(X, Y), Y is 2 * X).
colours([red, green]).
quadruples(Xs, Zs) :- findall(Z, ( member(X, Xs), double(X, Y), double(Y, Z) ), Zs).

:- if(fail).
branch(first).
:- if(true).
branch(nested).
:- endif.
:- elif(current_op(_, _, is)).
branch(second).
:- else.
branch(third).
:- endif.

shape(f(X), R), X > 0 => R = positive.
shape(f(_), R) => R = other.
shape(g, R) => R = g.

counter(N) :- C = count(0), ( between(1, 3, _), arg(1, C, A), B is A + 1, nb_setarg(1, C, B), fail ; arg(1, C, N) ).
log(X) :- assertz(seen(X)).
logged(Xs) :- findall(X, retract(seen(X)), Xs).
spin :- spin.

even:attr_unify_hook(_, Value) :- ( var(Value) -> put_attr(Value, even, yes) ; Value mod 2 =:= 0 ).

inner:secret(inner).
secret(user).
:- meta_predicate inner:run(0), inner:module_of(:, -).
inner:run(G) :- call(G).
inner:module_of(M:_, M).
inner:(all(L) :- maplist(secret, L)).

case(( phrase(greeting, [hello,world]), \+ phrase(greeting, [hello]), phrase(digits_sum(S), [1,2,3]), S == 6, phrase(look(X), [a,b], R), X-R == a-[a,b] )).
case(( phrase(not_a, [b]), \+ phrase(not_a, [a]), phrase(twice(ab), `abab`), phrase(( [a], [b] ; [] ), [a,b]), phrase(choose(X), [b], _), X == other )).
case(( phrase(( blanks, integer(I), ",", number(F), whites, string_without(`;`, S), ";", remainder(R) ), ` -12,1.5 ab;c`), I-F-S-R == -12-1.5-`ab`-`c` )).
case(( answers(C, colour(C), [red,green]), quadruples([1,2], [4,8]), answers(B, branch(B), [second]), \+ without_clauses(_) )).
case(( dcg_translate_rule(( made --> [x] ), T), assertz(T), phrase(made, [x]), expand_term(colours([a,b]), L), L == [colour(a),colour(b)] )).
case(( answers(R, shape(f(1), R), [positive]), shape(f(0), other), shape(g, g) )).
case(( maplist([X,Y]>>( Y is X * X ), [1,2,3], L), L == [1,4,9], foldl([X,A,B]>>( B is A + X ), L, 0, 14), var(X) )).
case(( maplist({Z}/[X]>>( X = Z ), [A,B]), A == B, maplist([X]>>( X = _ ), [P,Q]), P \== Q, call([X]>>succ(X), 1, 2) )).
case(( counter(3), counter(3), T = f(a), ( setarg(1, T, b), T == f(b), fail ; T == f(a) ) )).
case(( nb_setval(v, f(1)), ( b_setval(v, 2), b_getval(v, 2), fail ; nb_getval(v, f(1)) ), flag(k, _, 5), flag(k, O, O + 1), flag(k, 6, 0) )).
case(( recordz(k, 1), recorda(k, 0, R), answers(X, recorded(k, X), [0,1]), erase(R), answers(X, recorded(k, X), [1]), gensym(zq, zq1) )).
case(( freeze(X, log(a)), freeze(Y, log(b)), X = Y, logged([]), Y = 1, logged(L), msort(L, [a,b]), freeze(Z, fail), \+ Z = 1 )).
case(( when(( nonvar(X) ; ground(Y) ), log(w)), Y = f(Z), logged([]), Z = 1, X = 2, logged([w]), when(?=(A, B), log(e)), A = B, logged([e]) )).
case(( dif(f(X,Y), f(1,2)), X = 1, \+ Y = 2, Y = 3, dif(A, B), \+ A = B, \+ ( A = C, C = B ), answers(V, ( dif(V, b), member(V, [a,b,c]) ), [a,c]) )).
case(( X in 1..3, freeze(X, log(X)), X #> 2, logged([3]), Y in 1..3, dif(Y, 2), answers(Y, label([Y]), [1,3]), freeze(Z, log(z)), W in 1..2, Z = W, W #> 1, logged([z]) )).
case(( put_attr(X, even, yes), attvar(X), \+ X = 3, copy_term(X, Y), \+ Y = 3, copy_term_nat(X, 3), del_attr(X, even), X = 3 )).
case(( dif(X, a), copy_term(X, Y, Gs), Gs == [dif(Y, a)], freeze(Z, true), term_attvars(f(Z, _), [V]), V == Z, \+ \+ ( put_attr(W, even, 1), get_attrs(W, att(even, 1, [])) ), \+ attvar(W) )).
case(( setup_call_cleanup(log(s), true, log(c)), logged([s,c]), \+ call_cleanup(fail, log(f)), logged([f]), catch(call_cleanup(throw(x), log(e)), x, true), logged([e]) )).
case(( once(( call_cleanup(member(_, [1,2]), log(c)), logged([]) )), logged([c]), forall(call_cleanup(member(X, [1,2]), log(c)), log(X)), logged([1,c,2]) )).
case(( catch(call_with_time_limit(0.02, spin), time_limit_exceeded, log(late)), logged([late]), call_with_time_limit(50, member(X, [1,2])), X == 1 )).
case(( length(L, 14), L ins 1..13, all_different(L), catch(call_with_time_limit(0.02, label(L)), time_limit_exceeded, true), L = [X|_], X #> 12, X == 13 )).
case(( inner:secret(A), A == inner, inner:run(secret(B)), B == inner, inner:all([C]), C == inner, M = inner, M:secret(inner), lists:append([], [], []) )).
case(( assertz(other:fact(1)), other:fact(1), \+ catch(fact(_), _, fail), retract(other:fact(1)), strip_module(a:b:c, b, c), inner:module_of(x, inner) )).
case(( assertz(seen(1), R), assertz(seen(2)), clause(seen(X), true, R), X == 1, erase(R), logged([2]) )).
case(( current_predicate(branch/N), N == 1, \+ current_predicate(nothing/_), predicate_property(seen(_), dynamic), predicate_property(colour(_), number_of_clauses(2)) )).
case(( f(X,Y) =@= f(Y,X), f(X,X) \=@= f(X,Y), subsumes_term(f(_), f(a)), \+ subsumes_term(f(X,X), f(_,_)), \+ unify_with_occurs_check(X, f(X)), unifiable(f(X), f(a), [X=a]) )).
case(( T = f(X,_,X), numbervars(T, 0, 2), prints('~p', [T], 'f(A,B,A)'), C = [a|C], cyclic_term(C), acyclic_term(T), compound_name_arguments(T, f, [_,_,_]) )).
case(( statistics(runtime, [T,_]), integer(T), statistics(cputime, C), float(C), get_time(N), N > 1.0e9, current_prolog_flag(bounded, false) )).

throws(shape(_, _), existence_error(matching_rule, _)).
throws(phrase(_, []), instantiation_error).
throws(phrase(ab, a), type_error(list, a)).
throws(nb_getval(unset, _), existence_error(variable, unset)).
throws(inner:missing, existence_error(procedure, inner:missing/0)).
throws(when(a, true), domain_error(_, a)).
throws(call([_,_]>>true, a), domain_error(lambda_parameters, _)).
throws(must_be(positive_integer, 0), type_error(positive_integer, 0)).
throws(must_be(list(integer), [1|_]), instantiation_error).
