read_from(Text, Stream, Goal) :- setup_call_cleanup(open_string(Text, Stream), Goal, close(Stream)).
writes(Goal, Atom) :- with_output_to(atom(Written), Goal), Written == Atom.
portray(secret(_)) :- write(hidden).

case(( string_concat(ab, 1, S), S == "ab1", answers(A-B, string_concat(A, B, "ab"), [""-"ab", "a"-"b", "ab"-""]), string_concat(a, b, ab) )).
case(( string_length("größe", 5), string_upper("ab", "AB"), upcase_atom(ab, 'AB'), string_code(2, "abc", 98), sub_string("hello", 1, 3, _, S), S == "ell" )).
case(( split_string("a,b,,c", ",", "", ["a","b","","c"]), split_string(" a , b ", ",", " ", ["a","b"]), split_string("  a  ", "", " ", ["a"]) )).
case(( split_string("/home//me/", "/", "", ["","home","","me",""]), split_string(" a  b ", " ", " ", L), L == ["a","b"] )).
case(( split_string("a,,b", ",", ",", L), L == ["a","b"], split_string("", ",", "", [""]) )).
case(( number_string(N, "42"), N == 42, \+ number_string(_, "4x"), name(X, "12"), X == 12, name(Y, "a1"), Y == a1, name(ab, [97,98]) )).
case(( string_chars(S, [a,b]), S == "ab", string_codes("ab", [97,98]), string_to_atom("ab", A), A == ab, text_to_string([0'a], "a"), atom_string(1, "1") )).
case(( string_codes(S, []), S == "", atom_chars(A, []), A == '', string_codes([], []), atom_chars(X, ['1']), X == '1', atom_to_term('f(X,Y,X)', T, Bs), T = f(P,Q,_), Bs == ['X'=P,'Y'=Q] )).
case(( term_to_atom(f('A',"s",1+2), A), A == 'f(\'A\',"s",1+2)', term_to_atom(T, 'g(X,X)'), T = g(P,Q), P == Q, term_string(U, "1+2"), U == 1+2 )).
case(( normalize_space(atom(A), "  a   b "), A == 'a b', string_lines("a\nb\n", ["a","b"]) )).
case(( char_type(a, alpha), char_type('5', digit(5)), code_type(0' , space), \+ char_type(a, upper), char_type('A', upper(L)), L == a, char_type(a, lower(U)), U == 'A' )).
case(( char_type(X, upper(a)), X == 'A', char_type(Y, lower('A')), Y == a, char_type(f, xdigit(15)), once(char_type(D, digit(7))), D == '7', char_type(!, punct) )).
case(( char_type(X, to_lower(a)), char_type(Y, to_upper(a)), char_type('A', to_lower(P)), char_type(a, to_upper(Q)), X-Y-P-Q == a-'A'-'A'-a )).
case(read_from("a. 'b c'(X, Y, X).\n", S, ( read(S, a), read_term(S, T, [variable_names(['X'=X,'Y'=_])]), T = 'b c'(A,_,_), A == X, read(S, end_of_file) ))).
case(read_from("ab\ncd", S, ( peek_char(S, a), get_char(S, a), get_code(S, 0'b), read_line_to_string(S, ""), read_line_to_codes(S, `cd`), at_end_of_stream(S), get_char(S, end_of_file) ))).
case(read_from("12 34", S, ( read_string(S, " ", "", 32, "12"), read_string(S, 1, "3"), read_string(S, N, "4"), N == 1, read_line_to_string(S, end_of_file) ))).
case(read_from("a b. c.", S, ( catch(read(S, _), error(syntax_error(_), _), true), read(S, c) ))).
case(writes(write_canonical([a,'B',X,_,X,1+2,"s"]), '[a,\'B\',A,_,A,+(1,2),"s"]')).
case(writes(write_term(f(X,'a b','$VAR'(1),[1,2]), [quoted(true), numbervars(true), spacing(next_argument), variable_names(['X'=X])]), 'f(X, \'a b\', B, [1, 2])')).
case(writes(write_term([1,2,3,4,5,6], [max_depth(3)]), '[1,2|...]')).
case(( writes(print(secret(1)), hidden), prints('~p ~p', [secret(1), 'A'], 'hidden \'A\''), prints('a~@c', [write(b)], abc) )).
case(( prints('~a~t~a~10|~a', [a,b,c], 'a        bc'), prints('~t~2f~8|', [3.14159], '    3.14'), prints('~c~c', [104,105], hi) )).
case(( prints('~t~s~t~7|~w', ["abc", x], '  abc  x'), prints('~`*t~t~5|', [], '**   '), prints('~I', [1000000], '1_000_000'), format(codes(C, T), ab, []), C == [97,98|T] )).
case(prints('~q', [[a:b:c, (a:-b,c), - (1), -(a), 1-(-1), \+a, [-], 1*(2+3), f((a,b)), a rem b, [1] mod [2], f(x) is 1, a is [b]]], '[a:b:c,(a:-b,c),- 1,-a,1- -1,\\+a,[-],1*(2+3),f((a,b)),a rem b,[1]mod[2],f(x)is 1,a is [b]]')).
case(writes(portray_clause(( p(X, Y, _) :- q(X), ( X > 1 -> r(Y) ; \+ s("t") ) )), 'p(A, B, _) :-\n    q(A),\n    (   A>1\n    ->  r(B)\n    ;   \\+ s("t")\n    ).\n')).
case(( writes(writef('%w and %w\\n', [a,b]), 'a and b\n'), writes(( tab(2), put_char(a), nl ), '  a\n') )).

throws(open('no such file', read, _), _).
throws(write(nowhere, a), existence_error(stream, nowhere)).
throws(get_char(user_output, _), permission_error(input, _, _)).
throws(term_to_atom(_, 'f('), syntax_error(_)).
throws(atom_length(f(x), _), type_error(_, _)).
throws(format(atom(_), '~d', [1.5]), _).
