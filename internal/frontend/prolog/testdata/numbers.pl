value(Expression, Value) :- Result is Expression, Result == Value.
factorial(N, F) :- ( N =:= 0 -> F = 1 ; M is N - 1, factorial(M, G), F is N * G ).
big(18446744073709551616, yes).
big(18446744073709551617, no).

case(maplist(value, [2 ** 64, 2 ^ 63, -9223372036854775807 - 2, 1 << 70], [18446744073709551616, 9223372036854775808, -9223372036854775809, 1180591620717411303424])).
case(( factorial(25, F), F == 15511210043330985984000000, factorial(23, G), value(F / G, 600), value(F // (G + 1), 599) )).
case(maplist(value, [-(2 ** 70) div 3, -(2 ** 70) mod 3, -(2 ** 70) rem 3, 2 ** 70 mod -3], [-393530540239137101142, 2, -1, -2])).
case(maplist(value, [2 ** 70 - 2 ** 70 + 1, 2 ** 70 >> 68, gcd(2 ** 70, 24), msb(2 ** 70), abs(-9223372036854775808)], [1, 4, 8, 70, 9223372036854775808])).
case(maplist(value, [\ (2 ** 64), 2 ** 64 /\ (2 ** 65 - 1), truncate(1.0e20), 2 ** 70 / 3], [-18446744073709551617, 18446744073709551616, 100000000000000000000, 3.935305402391371e20])).
case(maplist(value, [-9223372036854775808 // -1, - (-9223372036854775808), lcm(4, 6), popcount(255), 0 ** 0, -1 ^ -3], [9223372036854775808, 9223372036854775808, 12, 8, 1, -1])).
case(maplist(value, [1.1 ** 50, sqrt(4), copysign(2.0, -0.0), "a" + 0, [0'b] + 0, max(1, 1.5), 2 ** 0.5], [117.39085287969579, 2.0, -2.0, 97, 98, 1.5, 1.4142135623730951])).
case(( X is 2 ** 64, Y is 2 ** 64, X = Y, X == Y, big(X, yes), \+ big(X, no), integer(X), X > 1.0e19, X < inf )).
case(( X is 2 ** 64, msort([X, 1.0, -1, a], L), L == [-1, 1.0, X, a], succ(X, Y), big(Y, no) )).
case(( X is 2 ** 64, Y is X + 2, answers(D, ( between(X, Y, N), D is N - X ), [0,1,2]) )).
case(( atom_number('123456789012345678901234567890', N), number_codes(N, Cs), length(Cs, 30), atom_length(N, 30) )).
case(prints('~d ~D ~2d ~16r ~2f', [18446744073709551616, 18446744073709551616, 18446744073709551616, 18446744073709551616, 3], '18446744073709551616 18,446,744,073,709,551,616 184467440737095516.16 10000000000000000 3.00')).
case(prints('~w ~w ~w ~w ~w', [1.0e22, 1.0e-7, 0.0001, 123456789012345.0, 1.0e15], '1.0e+22 1.0e-7 0.0001 123456789012345.0 1.0e+15')).
case(prints('~0f ~0f ~1f ~3e ~g', [0.5, 2.5, 0.25, 1234.5, 0.5], '0 2 0.2 1.234e+03 0.5')).
case(( X is inf, X > 1.0e308, Z is nan, Z =\= Z, prints('~w', [X], '1.0Inf') )).
case(( divmod(-7, 2, -4, 1), nth_integer_root_and_remainder(2, 27, 5, 2), nth_integer_root_and_remainder(3, -27, -3, 0) )).
case(forall(between(1, 50, _), ( random_between(2, 4, X), between(2, 4, X), random(F), F > 0, F < 1, random_member(M, [a,b]), atom(M) ))).
case(( set_random(seed(7)), A is random(1000000), set_random(seed(7)), B is random(1000000), A == B )).
case(( numlist(1, 9, L), random_permutation(L, P), msort(P, L), randseq(3, 9, S), sort(S, [_,_,_]), subset(S, L) )).

throws(_ is 2 ** 64 // 0, evaluation_error(zero_divisor)).
throws(_ is 1.0e308 * 10, evaluation_error(float_overflow)).
throws(_ is float(10 ** 400), evaluation_error(float_overflow)).
throws(_ is sqrt(-1), evaluation_error(undefined)).
throws(_ is 10 ** (10 ** 12), resource_error(_)).
throws(succ(_, _), instantiation_error).
throws(succ(-1, _), domain_error(not_less_than_zero, -1)).
