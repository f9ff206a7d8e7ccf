value(Expression, Value) :- Result is Expression, Result == Value.

case(maplist(value, [-7 // 2, -7 div 2, -7 rem 2, -7 mod 2, 7 mod -2], [-3, -4, -1, 1, -1])).
case(maplist(value, [7 / 2, 6 / 2, 2 ** 10, 2 ** -1, 2 ^ 62, 2.0 ^ 2], [3.5, 3, 1024, 0.5, 4611686018427387904, 4.0])).
case(maplist(value, [min(1, 2.0), max(1, 2.0), abs(-3), sign(-2.0), gcd(12, -18)], [1, 2.0, 3, -1.0, 6])).
case(maplist(value, [round(2.5), truncate(-2.7), floor(-2.2), ceiling(2.2), sqrt(16)], [3, -2, -3, 3, 4.0])).
case(maplist(value, [1 << 4, -16 >> 2, 6 /\ 3, 6 \/ 3, 6 xor 3, \ 0, msb(1000)], [16, -4, 2, 7, 5, -1, 9])).
case(( 1 =:= 1.0, 1 \== 1.0, 1 =\= 2, 1 < 2, 2 =< 2, 3 > 2, 3 >= 3, \+ 2 < 2 )).
case(( succ(3, A), succ(B, 3), plus(1, C, 5), A-B-C == 4-2-4 )).
case(( msort([f(a), b, 2, Z, 1.0, 1, g(a), f(a,a), a], L), L == [Z, 1.0, 1, 2, a, b, f(a), g(a), f(a,a)] )).
case(( sort([b,a,b], [a,b]), keysort([b-1,a-2,b-0], [a-2,b-1,b-0]), sort(1, @>=, [f(1,a),f(2,b),f(1,c)], [f(2,b),f(1,a),f(1,c)]) )).
case(( compare(O, 1, a), O == (<), a @< b, f(b) @> f(a), a @=< a )).
case(( functor(T, f, 2), T = f(A, B), A \== B, functor(g(1), g, 1), functor(3, 3, 0) )).
case(( f(1,2) =.. [f,1,2], T =.. [g,a], T == g(a), arg(2, f(a,b), b), \+ arg(0, f(a), _), answers(N, arg(N, f(a,b,a), a), [1,3]) )).
case(( copy_term(f(X,Y,X), f(A,B,C)), A == C, A \== X, B \== Y, term_variables(f(X,g(Y,X)), [P,Q]), P-Q == X-Y )).
case(( atom(a), \+ atom(1), atomic("s"), compound([a]), callable(a), is_list([a]), \+ is_list([a|_]), ground(f(a)), \+ ground(f(_)) )).
case(( atom_codes(ab, [97,98]), atom_chars(A, [a,b]), A == ab, atom_length(größe, 5), char_code(a, 97) )).
case(( atom_number('-12', -12), \+ atom_number('1 a', _), \+ atom_number('1.', _), number_codes(N, "1.5"), N == 1.5 )).
case(( atomic_list_concat([a,1,"s"], a1s), atomic_list_concat(L, ',', 'a,,b'), L == [a,'',b], answers(F, atom_concat(F, _, ab), ['',a,ab]) )).
case(( length([a,b], 2), length(L, 2), L = [_,_], length([a|T], 3), T = [_,_], length(M, N), N >= 2, !, M = [_,_] )).
case(answers(A-B, append(A, B, [1,2]), [[]-[1,2],[1]-[2],[1,2]-[]])).
case(( nth0(1, [a,b], b), nth1(1, [a,b], a), \+ nth1(0, [a], _), answers(I, nth1(I, [a,b,a], a), [1,3]), last([1,2], 2) )).
case(( nth0(1, [a,b,c], b, [a,c]), nth1(2, L, x, [a,b]), L == [a,x,b], answers(I-L2, nth1(I, L2, x, [a]), [1-[x,a],2-[a,x]]) )).
case(( predsort(compare, [c,a,b,a], [a,b,c]), answers(B, sub_atom(abab, B, _, _, ab), [0,2]), sub_atom(hello, _, 2, 0, lo), answers(S, sub_atom(ab, _, _, _, S), ['',a,ab,'',b,'']) )).
case(( answers(B-L, sub_atom(abc, B, L, 1, _), [0-2,1-1,2-0]), answers(S, sub_atom(größe, 2, 2, _, S), [öß]), \+ sub_atom(ab, 1, 2, _, _), \+ sub_atom(ab, 0, 1, 0, _) )).
case(( atom_concat(F, c, abc), F == ab, atom_concat(a, B, abc), B == bc, \+ atom_concat(_, x, abc) )).
case(( reverse([1,2,3], [3,2,1]), numlist(1, 3, [1,2,3]), sum_list([1,2], 3), max_list([1,3,2], 3), min_list([2,1], 1) )).
case(answers(P, permutation([1,2,3], P), [[1,2,3],[1,3,2],[2,1,3],[2,3,1],[3,1,2],[3,2,1]])).
case(( flatten([a,[b,[],[c]]], [a,b,c]), list_to_set([b,a,b], [b,a]), delete([a,b,a], a, [b]), subtract([a,b], [a], [b]) )).
case(( foldl(plus, [1,2,3], 0, 6), include(integer, [a,1], [1]), exclude(integer, [a,1], [a]), transpose([[1,2],[3,4]], [[1,3],[2,4]]) )).
case(prints('~w ~q ~a~~~n', ['A b', 'A b', c], 'A b \'A b\' c~\n')).
case(prints('~d ~2d ~D ~2f ~e ~8r ~16R', [-5, -5, 1234567, 3.14159, 1.5, 8, 255], '-5 -0.05 1,234,567 3.14 1.500000e+00 10 FF')).
case(prints('~s~*c~i~c', [[104,105], 2, 0'!, skipped, 0'.], 'hi!!.')).
case(prints('~w~t~5|~w~t~w~6+~`-t~14|~n~t~w~t~5|.', [a,b,c,d], 'a    b    c---\n  d  .')).
case(prints('~w', hello, hello)).
case(prints('~q', [[1 - -1, 1-(2-3), - a, f(:-), (a,b), "s", 'X', [a|b], {a}, 1.0e10]], '[1- -1,1-(2-3),-a,f(:-),(a,b),"s",\'X\',[a|b],{a},10000000000.0]')).

throws(_ is _ + 1, instantiation_error).
throws(_ is foo + 1, type_error(evaluable, foo/0)).
throws(_ is 1 // 0, evaluation_error(zero_divisor)).
throws(_ is 1.5 mod 2, type_error(integer, 1.5)).
throws(atom_length(_, _), instantiation_error).
throws(length(_, -1), domain_error(not_less_than_zero, -1)).
throws(length([a|b], _), type_error(list, _)).
throws(arg(x, f(a), _), type_error(integer, x)).
throws(functor(_, _, 1), instantiation_error).
throws(msort([a|_], _), instantiation_error).
throws(keysort([a], _), type_error(pair, a)).
throws(format(atom(_), '~w ~w', [a]), format(_)).
